/** Checks estimates and sign tests. */
@NullMarked
package bracket.compiler.check.estimates;

import org.jspecify.annotations.NullMarked;
