/** Spells a plan in the one way that its fingerprint is taken of. */
@NullMarked
package bracket.compiler.canonical;

import org.jspecify.annotations.NullMarked;
