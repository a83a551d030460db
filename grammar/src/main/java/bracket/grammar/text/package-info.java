/** Reads the text form. */
@NullMarked
package bracket.grammar.text;

import org.jspecify.annotations.NullMarked;
