package bracket.compiler.model;

/** A statement as the plan has it, in plain words, and the author's prose about it. */
public record Wording(String formula, String words, String prose) {}
