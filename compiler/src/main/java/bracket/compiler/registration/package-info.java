/** Locks, and the differences between versions of a plan. */
@NullMarked
package bracket.compiler.registration;

import org.jspecify.annotations.NullMarked;
