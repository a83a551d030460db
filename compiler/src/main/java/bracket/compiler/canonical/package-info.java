/** The canonical spelling of a plan, from which its fingerprint is computed. */
@NullMarked
package bracket.compiler.canonical;

import org.jspecify.annotations.NullMarked;
