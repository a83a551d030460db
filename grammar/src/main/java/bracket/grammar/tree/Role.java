package bracket.grammar.tree;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a variable is to the study. */
public enum Role {
  INSTRUMENT,
  TREATMENT,
  MEDIATOR,
  SELECTION,
  OUTCOME,
  /** Fixed before assignment. */
  COVARIATE;

  public String keyword() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Optional<Role> of(String keyword) {
    return Arrays.stream(values()).filter(role -> role.keyword().equals(keyword)).findFirst();
  }
}
