package bracket.compiler.model;

/** A named claim. */
public record Assumption(String name, Claim claim, Wording wording) {}
