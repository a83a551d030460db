package bracket.runtime.driver;

import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.data.DataSource;
import bracket.runtime.work.Workers;

/**
 * What every analysis of one run is given. Without a data file, {@code source} throws a data error.
 */
public record Run(CheckedPlan plan, DataSource source, Workers workers) {}
