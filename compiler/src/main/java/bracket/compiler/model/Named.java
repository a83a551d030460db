package bracket.compiler.model;

/** Something that a plan asks, and that gives its results their name. */
public interface Named {
  String name();
}
