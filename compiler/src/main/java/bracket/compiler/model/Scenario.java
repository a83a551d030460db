package bracket.compiler.model;

import java.util.List;

/** The assumptions in force under one name. */
public record Scenario(String name, List<Premise> premises, Wording wording) {
  public static final String BASELINE = "baseline";
}
