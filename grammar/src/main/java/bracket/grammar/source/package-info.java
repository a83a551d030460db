/** Plan files, places in them, and messages about those places. */
@NullMarked
package bracket.grammar.source;

import org.jspecify.annotations.NullMarked;
