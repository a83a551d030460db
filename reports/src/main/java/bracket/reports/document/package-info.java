/** Documents that are written once, and set as HTML or as Markdown. */
@NullMarked
package bracket.reports.document;

import org.jspecify.annotations.NullMarked;
