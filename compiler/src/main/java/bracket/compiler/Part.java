package bracket.compiler;

/** An analysis in a plan that is not a model of response types. */
public interface Part {}
