/** Closed forms and testable implications as text, LaTeX, MathML, JSON, R and Python. */
@NullMarked
package bracket.reports.formulas;

import org.jspecify.annotations.NullMarked;
