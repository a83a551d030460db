package bracket.compiler.model;

/**
 * A source of one of Bracket's methods.
 *
 * @param subject what Bracket takes from it
 */
public record Citation(String text, String subject) {}
