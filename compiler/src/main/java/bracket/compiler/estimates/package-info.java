/** Checks estimates and tests of their signs. */
@NullMarked
package bracket.compiler.estimates;

import org.jspecify.annotations.NullMarked;
