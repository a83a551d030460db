/** The commands, their flags and their exit codes. */
@NullMarked
package bracket.cli;

import org.jspecify.annotations.NullMarked;
