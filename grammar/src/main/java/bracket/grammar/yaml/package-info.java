/** Reads the YAML form. */
@NullMarked
package bracket.grammar.yaml;

import org.jspecify.annotations.NullMarked;
