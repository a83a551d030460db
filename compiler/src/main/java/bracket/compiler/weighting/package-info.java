/** Checks plans that rest on ignorable assumptions. */
@NullMarked
package bracket.compiler.weighting;

import org.jspecify.annotations.NullMarked;
