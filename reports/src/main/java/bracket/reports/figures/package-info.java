/** Draws results as SVG. */
@NullMarked
package bracket.reports.figures;

import org.jspecify.annotations.NullMarked;
