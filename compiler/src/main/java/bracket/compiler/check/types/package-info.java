/** Checks a model of response types, and lowers its expressions to terms. */
@NullMarked
package bracket.compiler.check.types;

import org.jspecify.annotations.NullMarked;
