/** A run's numbers and figures as files for other programs. */
@NullMarked
package bracket.reports.exports;

import org.jspecify.annotations.NullMarked;
