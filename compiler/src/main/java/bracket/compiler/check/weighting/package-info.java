/** Checks a plan that rests on ignorable assumptions. */
@NullMarked
package bracket.compiler.check.weighting;

import org.jspecify.annotations.NullMarked;
