/** The checked form of a plan that rests on ignorability assumptions. */
@NullMarked
package bracket.compiler.weighting;

import org.jspecify.annotations.NullMarked;
