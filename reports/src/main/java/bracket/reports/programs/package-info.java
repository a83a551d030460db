/** Writes linear programs for other solvers. */
@NullMarked
package bracket.reports.programs;

import org.jspecify.annotations.NullMarked;
