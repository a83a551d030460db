/** The blocks of a plan that describe a design analysis. */
@NullMarked
package bracket.compiler.design;

import org.jspecify.annotations.NullMarked;
