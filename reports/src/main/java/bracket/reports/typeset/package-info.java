/** What every kind of report uses to turn records and numbers into text. */
@NullMarked
package bracket.reports.typeset;

import org.jspecify.annotations.NullMarked;
