package bracket.api;

/** An error or a warning in a plan. Lines and columns count from one; the hint may be empty. */
public record Problem(boolean isError, int line, int column, String message, String hint) {}
