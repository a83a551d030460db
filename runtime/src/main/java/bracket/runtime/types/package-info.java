/** The engine for models of response types. */
@NullMarked
package bracket.runtime.types;

import org.jspecify.annotations.NullMarked;
