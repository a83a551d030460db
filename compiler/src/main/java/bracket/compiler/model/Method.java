package bracket.compiler.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A way to test, or to make an interval.
 *
 * @param options as written, or their defaults; one that has neither is left out
 */
public record Method(Kind kind, Map<String, String> options) {
  public static final Option REFINE =
      new Option("refine", "true", ValueRule.words("true", "false"));

  /** Its default is the plan's {@link Setting#CORRECTED}. */
  public static final Option CORRECTED =
      new Option("corrected", "", ValueRule.words("true", "false"));

  public static final Option LAMBDA =
      new Option(
          "lambda",
          "bootstrap",
          ValueRule.share("bootstrap, rule, or a number from 0 to 1", "bootstrap", "rule"));
  public static final Option SIZE =
      new Option("size", "", ValueRule.whole(2, 1_000_000_000, "a whole number of at least 2"));

  /** An option; its {@code fallback} is empty if it has no default. */
  public record Option(String name, String fallback, ValueRule rule) {}

  /** What a method is for. */
  public enum Use {
    /** Leaving an interval out. */
    NOTHING,
    /** Any test or interval about cells. */
    CELLS,
    /** Only tests of full mediation. */
    MEDIATION,
    /** Means of a real outcome, and weighting. */
    MEANS,
    /** Bounding a weighting plan's two means together. */
    JOINT_BOUNDS,
    SIGNS
  }

  /**
   * The table of methods. The checker, the canonical form, the editor and the citations all read
   * it.
   */
  @SuppressWarnings("ImmutableEnumChecker") // The citation and the list are immutable.
  public enum Kind {
    NONE(Use.NOTHING, "none", false, null),
    COX_SHI(
        Use.CELLS,
        "Cox\u2013Shi",
        false,
        new Citation(
            "Cox, G. and Shi, X. (2023). Simple adaptive size-exact testing for full-vector and"
                + " subvector inference in moment inequality models. Review of Economic Studies"
                + " 90, 201-228.",
            "the Cox\u2013Shi test"),
        REFINE,
        CORRECTED),
    FSST(
        Use.CELLS,
        "FSST",
        true,
        new Citation(
            "Fang, Z., Santos, A., Shaikh, A. M. and Torgovitsky, A. (2023). Inference for"
                + " large-scale linear systems with known coefficients. Econometrica 91, 299-327.",
            "the FSST test"),
        LAMBDA),
    ARP(
        Use.MEDIATION,
        "ARP hybrid",
        true,
        new Citation(
            "Andrews, I., Roth, J. and Pakes, A. (2023). Inference for linear conditional moment"
                + " inequalities. Review of Economic Studies 90, 2763-2791.",
            "the ARP hybrid test")),
    KITAGAWA(
        Use.MEDIATION,
        "Kitagawa",
        true,
        new Citation(
            "Kitagawa, T. (2015). A test for instrument validity. Econometrica 83, 2043-2063.",
            "Kitagawa's test")),
    ANALYTIC(
        Use.MEANS,
        "analytic",
        false,
        new Citation(
            "Imbens, G. W. and Manski, C. F. (2004). Confidence intervals for partially identified"
                + " parameters. Econometrica 72, 1845-1857.",
            "the critical value of analytic intervals")),
    SUBSAMPLING(
        Use.MEANS,
        "subsampling",
        true,
        new Citation(
            "Politis, D. N., Romano, J. P. and Wolf, M. (1999). Subsampling. Springer.",
            "subsampling"),
        SIZE),
    JOINT(Use.JOINT_BOUNDS, "joint", false, null),
    RECOMMENDED(Use.SIGNS, "Miller\u2013Molinari\u2013Stoye", false, null),
    BONFERRONI(Use.SIGNS, "Bonferroni", false, null),
    HEURISTIC_BOOTSTRAP(Use.SIGNS, "heuristic bootstrap", false, null),
    SIMILAR(Use.SIGNS, "similar test", false, null);

    private final Use use;
    private final String title;
    private final boolean draws;
    private final @Nullable Citation citation;
    private final List<Option> options;

    Kind(Use use, String title, boolean draws, @Nullable Citation citation, Option... options) {
      this.use = use;
      this.title = title;
      this.draws = draws;
      this.citation = citation;
      this.options = List.of(options);
    }

    /** As a plan writes it. */
    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<Kind> of(String keyword) {
      return Arrays.stream(values()).filter(kind -> kind.keyword().equals(keyword)).findFirst();
    }

    /** The keywords of the methods that have one of some uses. */
    public static List<String> keywords(Use... uses) {
      return Arrays.stream(values())
          .filter(kind -> List.of(uses).contains(kind.use))
          .map(Kind::keyword)
          .toList();
    }

    public Use use() {
      return use;
    }

    /** As a journal prints it. */
    public String title() {
      return title;
    }

    /** Whether it draws at random, which makes it costly and its p-value rough. */
    public boolean draws() {
      return draws;
    }

    /** Its own source, if it has one apart from that of its kind of analysis. */
    public Optional<Citation> citation() {
      return Optional.ofNullable(citation);
    }

    public List<Option> options() {
      return options;
    }
  }

  public static Method of(Kind kind) {
    return of(kind, Map.of());
  }

  public static Method of(Kind kind, Map<String, String> written) {
    Map<String, String> options = new TreeMap<>(written);
    kind.options.stream()
        .filter(option -> !option.fallback.isEmpty())
        .forEach(option -> options.putIfAbsent(option.name, option.fallback));
    return new Method(kind, Collections.unmodifiableMap(options));
  }

  public boolean is(Use use) {
    return kind.use == use;
  }

  /** An option's value; empty if it has none. */
  public String get(Option option) {
    return options.getOrDefault(option.name, "");
  }

  /** Whether it allows for few clusters, many regressors and thin cells. */
  public boolean isCorrected() {
    return kind == Kind.ANALYTIC || get(CORRECTED).equals("true");
  }

  /** The size of a subsample, or zero for the usual one. */
  public int size() {
    return get(SIZE).isEmpty() ? 0 : (int) Double.parseDouble(get(SIZE));
  }
}
