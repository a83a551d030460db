/** Bounds under entropy relaxations of ignorable assumptions. */
@NullMarked
package bracket.runtime.weighting;

import org.jspecify.annotations.NullMarked;
