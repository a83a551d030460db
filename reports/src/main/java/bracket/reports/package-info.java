/** Presents results as terminal text, JSON and HTML. */
@NullMarked
package bracket.reports;

import org.jspecify.annotations.NullMarked;
