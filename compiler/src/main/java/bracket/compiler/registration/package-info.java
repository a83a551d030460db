/** A plan's canonical form, and its fingerprints. */
@NullMarked
package bracket.compiler.registration;

import org.jspecify.annotations.NullMarked;
