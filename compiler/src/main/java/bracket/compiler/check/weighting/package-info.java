/** Checks a plan that rests on ignorability assumptions. */
@NullMarked
package bracket.compiler.check.weighting;

import org.jspecify.annotations.NullMarked;
