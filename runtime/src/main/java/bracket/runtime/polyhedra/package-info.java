/** Facets of polytopes and cones, in exact arithmetic and under a budget of work. */
@NullMarked
package bracket.runtime.polyhedra;

import org.jspecify.annotations.NullMarked;
