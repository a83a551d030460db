/** Says in plain words what a plan's statements mean. */
@NullMarked
package bracket.compiler.words;

import org.jspecify.annotations.NullMarked;
