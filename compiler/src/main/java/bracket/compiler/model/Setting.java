package bracket.compiler.model;

import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The table of settings. The checker, the canonical form, the plain words, the editor and the
 * schema all read it.
 */
public enum Setting {
  COUNTS(
      Block.DATA,
      Shape.COLUMN,
      "Each row stands for as many units as the column @ says.",
      Trait.OF_A_SAMPLE),
  PROBABILITIES(
      Block.DATA,
      Shape.COLUMN,
      "The data are a table of the probabilities @, with no sampling error.",
      Trait.NOT_IN_WEIGHTING),
  WEIGHTS(Block.DATA, Shape.COLUMN, "Units have the sampling weights @.", Trait.OF_A_SAMPLE),
  CLUSTER(
      Block.DATA,
      Shape.COLUMN,
      "Variances and resampling go by the clusters in @.",
      Trait.OF_A_SAMPLE),
  WHERE(Block.DATA, Shape.COLUMN, "Rows are kept only where @; a missing value does not match."),
  MISSING(Block.DATA, Shape.CODES, "These codes also mark a missing value: @.", Trait.UNORDERED),
  OBSERVES(
      Block.DATA,
      Shape.VARIABLES,
      "Only these variables are recorded: @.",
      Trait.UNORDERED,
      Trait.NOT_IN_WEIGHTING),
  RANDOMIZES(
      Block.DATA,
      Shape.VARIABLES,
      "The study set @ at random, so what units would have chosen is not seen.",
      Trait.UNORDERED,
      Trait.NOT_IN_WEIGHTING),
  // Its order sorts the units, and so picks the random draws.

  ADJUST_FOR(
      Block.DATA,
      Shape.COLUMNS,
      "Assignment is taken to be random only given @.",
      Trait.OF_A_SAMPLE,
      Trait.NOT_IN_WEIGHTING),
  INSTRUMENTED_BY(
      Block.DATA,
      Shape.COLUMN,
      "The treatment is instrumented by @.",
      Trait.OF_A_SAMPLE,
      Trait.NOT_IN_WEIGHTING),
  // Its order sorts the units, and so deals them into folds.
  TIGHTEN_BY(
      Block.DATA,
      Shape.COLUMNS,
      "The bounds are narrowed with the baseline columns @.",
      Trait.OF_A_SAMPLE,
      Trait.NOT_IN_WEIGHTING),
  PROPENSITY(
      Block.DATA,
      Shape.COLUMN,
      "Each unit's chance of the second arm is known to be @.",
      Trait.OF_A_SAMPLE,
      Trait.NOT_IN_WEIGHTING),
  PREDICTIONS(
      Block.DATA,
      Shape.COLUMNS,
      "The bounds are narrowed with the predictions @, each made without the unit's own outcomes.",
      Trait.OF_A_SAMPLE,
      Trait.NOT_IN_WEIGHTING),
  SHEET(ValueRule.texts(name -> !name.isBlank(), "a sheet's name"), FileFormat.WORKBOOK),
  HEADER(
      ValueRule.texts(
          line -> line.matches("[1-9][0-9]{0,4}|100000"),
          "the number of the header's line, from 1 to 100000"),
      FileFormat.TEXT,
      FileFormat.WORKBOOK),
  DELIMITER(
      ValueRule.texts(
          mark -> Delimiter.of(mark).isPresent(),
          Suggestions.list(Delimiter.USUAL.stream().map(Delimiter::name).toList())
              + " or a punctuation mark in quotes"),
      FileFormat.TEXT),
  DECIMAL(
      ValueRule.texts(List.of(".", ","), "\".\" or \",\""), FileFormat.TEXT, FileFormat.WORKBOOK),
  THOUSANDS(
      ValueRule.texts(
          List.of(",", ".", " ", "'", "none"),
          "\",\", \".\", \" \", \"'\" or none, and differs from 'decimal'"),
      FileFormat.TEXT,
      FileFormat.WORKBOOK),
  ENCODING(
      ValueRule.texts(
          name -> name.matches("[A-Za-z0-9][\\w.:+-]*") && Charset.isSupported(name),
          "the name of an encoding, such as \"utf-8\", \"windows-1251\" or \"shift_jis\""),
      FileFormat.TEXT,
      FileFormat.STATA,
      FileFormat.SPSS,
      FileFormat.SAS,
      FileFormat.SAS_TRANSPORT),
  ROW_NAMES(ValueRule.texts(List.of("true", "false"), "true or false"), FileFormat.TEXT),

  LEVEL(
      Block.INFERENCE,
      ValueRule.between(0.5, 1, "a number above 0.5 and below 1, such as 0.95"),
      "0.95",
      "Intervals and tests have the confidence level @.",
      Trait.DEFAULT_IN_FINGERPRINT),
  DRAWS(
      Block.INFERENCE,
      ValueRule.whole(20, 100_000),
      "1000",
      "Methods that resample or simulate take @ draws.",
      Trait.DEFAULT_IN_FINGERPRINT),
  SEED(
      Block.INFERENCE,
      ValueRule.whole(
          -999_999_999_999_999L, 999_999_999_999_999L, "a whole number of at most 15 digits"),
      "1",
      "Random draws start from the seed @.",
      Trait.DEFAULT_IN_FINGERPRINT),
  // Each bound's own form has its method.
  INTERVALS(Block.INFERENCE, Shape.METHOD, "", Trait.NOT_IN_FINGERPRINT),
  CORRECTED(Block.INFERENCE, ValueRule.words("true", "false"), "false", "", Trait.BY_EDITION),
  BANDS(Block.INFERENCE, ValueRule.words("nested", "pointwise"), "pointwise", "", Trait.BY_EDITION),
  LINK(
      Block.INFERENCE,
      ValueRule.words("logit", "probit"),
      "logit",
      "",
      Trait.DEFAULT_IN_FINGERPRINT,
      Trait.ONLY_IN_WEIGHTING),
  TRIM(
      Block.INFERENCE,
      ValueRule.numbers(
          new ValueRule.Numbers(0, 0.5, false, true, false),
          "a number from 0 to below 0.5, such as 0.01"),
      "0",
      "",
      Trait.DEFAULT_IN_FINGERPRINT,
      Trait.ONLY_IN_WEIGHTING),
  LEARNER(
      Block.INFERENCE,
      ValueRule.words("best", "regression", "trees"),
      "best",
      "Predictions come from the learner @, unless no covariates predict as well.",
      Trait.DEFAULT_IN_FINGERPRINT,
      Trait.ONLY_IF_TIGHTENED),
  FOLDS(
      Block.INFERENCE,
      ValueRule.whole(3, 10),
      "5",
      "Predictions are made out of fold, in @ folds.",
      Trait.DEFAULT_IN_FINGERPRINT,
      Trait.ONLY_IF_TIGHTENED),
  SPLITS(
      Block.INFERENCE,
      ValueRule.whole(1, 50),
      "4",
      "The results are averaged over @ random splits into folds.",
      Trait.DEFAULT_IN_FINGERPRINT,
      Trait.ONLY_IF_TIGHTENED),

  SIZES(
      Block.SIMULATION,
      ValueRule.whole(2, Limits.STUDY_SIZE),
      "",
      "",
      Trait.SEVERAL,
      Trait.UNORDERED),
  REPLICATIONS(
      Block.SIMULATION, ValueRule.whole(1, 100_000), "500", "", Trait.DEFAULT_IN_FINGERPRINT),
  POWER(
      Block.SIMULATION,
      ValueRule.between(0, 1, "above 0 and below 1, such as 0.8"),
      "0.8",
      "",
      Trait.DEFAULT_IN_FINGERPRINT),
  ALLOCATION(
      Block.SIMULATION,
      ValueRule.between(0, Double.POSITIVE_INFINITY, "above zero"),
      "",
      "",
      Trait.SEVERAL),
  BLOCKED(Block.SIMULATION, ValueRule.words("true", "false"), "false", ""),
  // A pilot's path counts as little as the data's.
  PILOT(Block.SIMULATION, Shape.FILE, "", Trait.NOT_IN_FINGERPRINT),
  MIXING(
      Block.SIMULATION,
      ValueRule.share("a number from 0 to 1"),
      "1",
      "",
      Trait.SEVERAL,
      Trait.UNORDERED,
      Trait.DEFAULT_IN_FINGERPRINT),
  CLUSTER_SIZE(Block.SIMULATION, ValueRule.whole(1, Limits.STUDY_SIZE), "1", ""),
  ICC(
      Block.SIMULATION,
      ValueRule.share("a number from 0 to 1"),
      "0",
      "",
      Trait.DEFAULT_IN_FINGERPRINT);

  /** The blocks that hold settings. */
  public enum Block {
    DATA,
    INFERENCE,
    SIMULATION;

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }

    public List<Setting> settings() {
      return Arrays.stream(Setting.values()).filter(setting -> setting.block == this).toList();
    }
  }

  /** What a setting's value is. All but the first are checked by the block that uses them. */
  public enum Shape {
    /** Whatever its {@link ValueRule} allows. */
    RULED,
    COLUMN,
    COLUMNS,
    VARIABLES,
    CODES,
    METHOD,
    FILE
  }

  /** What else is true of a setting. */
  public enum Trait {
    SEVERAL,
    UNORDERED,
    /** It cannot go with a table of probabilities. */
    OF_A_SAMPLE,
    ONLY_IN_WEIGHTING,
    NOT_IN_WEIGHTING,
    ONLY_IF_TIGHTENED,
    NOT_IN_FINGERPRINT,
    /**
     * Its default depends on the {@link Edition}, and writing that default changes no fingerprint.
     */
    BY_EDITION,
    /**
     * A new setting has this only if no older plan can use it, or their fingerprints would change.
     */
    DEFAULT_IN_FINGERPRINT
  }

  private final Block block;
  private final Shape shape;
  private final String fallback;
  private final String sentence;

  @SuppressWarnings("ImmutableEnumChecker") // All three are immutable.
  private final Details details;

  private record Details(@Nullable ValueRule rule, List<Trait> traits, List<FileFormat> formats) {}

  Setting(Block block, Shape shape, String sentence, Trait... traits) {
    this(block, shape, "", sentence, new Details(null, List.of(traits), List.of()));
  }

  Setting(Block block, ValueRule rule, String fallback, String sentence, Trait... traits) {
    this(block, Shape.RULED, fallback, sentence, new Details(rule, List.of(traits), List.of()));
  }

  /** One that says how to read files of some formats. */
  Setting(ValueRule rule, FileFormat... formats) {
    this(Block.DATA, Shape.RULED, "", "", new Details(rule, List.of(), List.of(formats)));
  }

  Setting(Block block, Shape shape, String fallback, String sentence, Details details) {
    this.block = block;
    this.shape = shape;
    this.fallback = fallback;
    this.sentence = sentence;
    this.details = details;
  }

  /** As the text form writes it. */
  public String key() {
    return Words.settingKey(yamlKey());
  }

  public String yamlKey() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Optional<Setting> of(String key) {
    return Arrays.stream(values()).filter(setting -> setting.key().equals(key)).findFirst();
  }

  public Shape shape() {
    return shape;
  }

  public Optional<ValueRule> rule() {
    return Optional.ofNullable(details.rule);
  }

  /** Its default in the first edition; none if it has no default. */
  public List<String> fallback() {
    return fallback.isEmpty() ? List.of() : List.of(fallback);
  }

  public boolean has(Trait trait) {
    return details.traits.contains(trait);
  }

  /** The formats of file that it is for; none unless it says how to read one. */
  public List<FileFormat> formats() {
    return details.formats;
  }

  /** What it says with some values, for a reader who has never seen the language. */
  public static String sentence(String key, String values) {
    if (key.equals(PROPENSITY.key()) && values.equals(BaselineColumns.ESTIMATED)) {
      return "The arms are random only given the baseline columns, and their chances are estimated"
          + " from those.";
    }
    return of(key)
        .filter(setting -> !setting.sentence.isEmpty())
        .map(setting -> setting.sentence.replace("@", values))
        .orElse("The setting '" + key + "' is " + values + ".");
  }
}
