/** Linear programs over the shares of response types. */
@NullMarked
package bracket.compiler.program;

import org.jspecify.annotations.NullMarked;
