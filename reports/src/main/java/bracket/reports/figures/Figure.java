package bracket.reports.figures;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A drawing as a standalone SVG document, with the caption that goes under it.
 *
 * @param subject the part of the caption that is about this figure alone
 * @param key sentences on how to read it, which a page gives only once
 */
public record Figure(String id, String subject, List<String> key, String svg) {
  /** The whole caption, for a figure that stands alone. */
  public String caption() {
    return caption(subject, key);
  }

  /** Without the sentences of the key that are in {@code said}, to which it adds the others. */
  public String caption(Set<String> said) {
    return caption(subject, key.stream().filter(said::add).toList());
  }

  static String caption(String subject, List<String> key) {
    return subject + key.stream().map(sentence -> " " + sentence).collect(Collectors.joining());
  }
}
