/** Design analysis: a plan run many times on simulated studies. */
@NullMarked
package bracket.runtime.design;

import org.jspecify.annotations.NullMarked;
