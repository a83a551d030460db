package bracket.compiler.model;

import java.util.List;

/** Tests whose p-values are adjusted together, in each scenario, by Holm's rule. */
public record Family(String name, List<String> tests) {}
