/** Bracket's Java API. Every other package is internal, and may change in any release. */
@NullMarked
package bracket.api;

import org.jspecify.annotations.NullMarked;
