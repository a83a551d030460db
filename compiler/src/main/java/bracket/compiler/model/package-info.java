/** A checked plan. */
@NullMarked
package bracket.compiler.model;

import org.jspecify.annotations.NullMarked;
