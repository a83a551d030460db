package bracket.reports.figures;

/** A drawing. Its {@code id} is how a template asks for it; its {@code svg} also stands alone. */
public record Figure(String id, String caption, String svg) {}
