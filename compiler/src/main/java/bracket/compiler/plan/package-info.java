/** A plan that is free of errors, with all that later stages need of it. */
@NullMarked
package bracket.compiler.plan;

import org.jspecify.annotations.NullMarked;
