/** Reads delimited text, Excel workbooks and the files of Stata, SPSS and SAS as tables. */
@NullMarked
package bracket.runtime.data.file;

import org.jspecify.annotations.NullMarked;
