/** Reads delimited text, Stata files and Excel workbooks as tables. */
@NullMarked
package bracket.runtime.data.file;

import org.jspecify.annotations.NullMarked;
