/** The checked form of estimates, and of tests of their signs. */
@NullMarked
package bracket.compiler.estimates;

import org.jspecify.annotations.NullMarked;
