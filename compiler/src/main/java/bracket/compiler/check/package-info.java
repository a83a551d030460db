/** Resolves and checks statements, and lowers their expressions to terms. */
@NullMarked
package bracket.compiler.check;

import org.jspecify.annotations.NullMarked;
