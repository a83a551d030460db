/**
 * Puts a plan's questions to an engine: in each scenario, along sweeps, in grids and up to
 * breakdown points.
 */
@NullMarked
package bracket.runtime.driver;

import org.jspecify.annotations.NullMarked;
