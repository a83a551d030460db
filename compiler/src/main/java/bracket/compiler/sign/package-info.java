/** Checks estimates and tests of their signs. */
@NullMarked
package bracket.compiler.sign;

import org.jspecify.annotations.NullMarked;
