/** The registration document, and the design analysis within it. */
@NullMarked
package bracket.reports.registration;

import org.jspecify.annotations.NullMarked;
