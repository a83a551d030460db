package bracket.grammar.tree;

import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr.Name;
import bracket.grammar.tree.Expr.Numeral;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A statement of a plan, or a line of one of its blocks. */
public sealed interface Statement {
  Span span();

  /** The lines of this statement's block, if it has one. */
  default List<? extends Statement> members() {
    return List.of();
  }

  default Kind kind() {
    return Arrays.stream(Kind.values())
        .filter(kind -> kind.type.isInstance(this))
        .findFirst()
        .orElseThrow();
  }

  /** A statement that gives something a name. */
  sealed interface Named extends Statement {
    Name name();
  }

  record Title(String text, Span span) implements Statement {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Which table of defaults the plan uses. */
  record Edition(Numeral number, Span span) implements Statement {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A table of units. A plan with several gives each sample a name. */
  record Data(@Nullable Name name, @Nullable String file, List<Setting> members, Span span)
      implements Statement {
    /** The section of a YAML plan that holds those with names. */
    public static final String SAMPLES = "samples";

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Inference(List<Setting> members, Span span) implements Statement {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The settings of a design analysis. */
  record Simulation(List<Setting> members, Span span) implements Statement {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A made-up population, for a design analysis. */
  record Population(List<Share> members, Span span) implements Statement {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A share of a made-up population, and the response types that it goes to. */
  record Share(Numeral share, Expr condition, Span span) implements Statement {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A line such as {@code counts n}; the key of {@code adjust for} has both words. */
  record Setting(Name key, List<Expr> values, Span span) implements Statement {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Declaration(
      boolean randomized,
      Role role,
      Name name,
      List<Name> parents,
      Expr domain,
      @Nullable Expr from,
      @Nullable Numeral bins,
      List<Numeral> cuts,
      boolean unobserved,
      @Nullable Expr seenIf,
      Span span)
      implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A block of {@code mediators} or of {@code covariates}. */
  record ColumnBlock(
      boolean isMediators, Name name, List<Name> parents, List<Expr> columns, Span span)
      implements Named {
    @Override
    public Kind kind() {
      return Kind.VARIABLE;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Stratum(Name name, Expr condition, Span span) implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** With {@code by}, the claim holds within each value of those covariates. */
  record Assume(Name name, Expr claim, List<Name> by, Span span) implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** What a relaxation's amount measures. A plan writes no word for a share. */
  enum Measure {
    SHARE,
    ENTROPY,
    ODDS;

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** What stands before an amount. */
    public String prefix() {
      return this == SHARE ? "" : keyword() + " ";
    }
  }

  record Relax(List<Name> assumptions, Measure measure, Expr amount, Span span)
      implements Statement {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Drop(List<Name> assumptions, Span span) implements Statement {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Bound(Name name, Expr target, List<Name> by, @Nullable Expr method, Span span)
      implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Test(Name name, Expr claim, List<Name> by, @Nullable Expr method, Span span)
      implements Named {
    /** Its claim, if that compares the signs of two estimates. */
    public Optional<Expr.Call> signs() {
      return claim instanceof Expr.Call call
              && List.of("same_sign", "opposite_sign").contains(call.callee().text())
          ? Optional.of(call)
          : Optional.empty();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Tests whose p-values are adjusted together. */
  record Family(Name name, List<Name> tests, Span span) implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Estimate(Name name, Expr value, @Nullable Expr standardError, Span span) implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Scenario(Name name, List<Statement> members, Span span) implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Sweep(
      Name name,
      Name subject,
      List<Name> relaxing,
      boolean byOdds,
      Numeral from,
      Numeral to,
      Numeral step,
      Span span)
      implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Breakdown(Name name, Expr conclusion, List<Name> relaxing, boolean byOdds, Span span)
      implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Every subset of some assumptions, under each of several entropies or odds factors. */
  record Grid(Name name, List<Name> relaxing, Measure measure, List<Expr> amounts, Span span)
      implements Named {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  <R> R accept(Visitor<R> visitor);

  /** One method for every kind of statement, so that leaving one out does not compile. */
  interface Visitor<R> {
    R visit(Title statement);

    R visit(Edition statement);

    R visit(Data statement);

    R visit(Inference statement);

    R visit(Simulation statement);

    R visit(Population statement);

    R visit(Share statement);

    R visit(Setting statement);

    R visit(Declaration statement);

    R visit(ColumnBlock statement);

    R visit(Stratum statement);

    R visit(Assume statement);

    R visit(Relax statement);

    R visit(Drop statement);

    R visit(Bound statement);

    R visit(Test statement);

    R visit(Label statement);

    R visit(Family statement);

    R visit(Estimate statement);

    R visit(Scenario statement);

    R visit(Sweep statement);

    R visit(Breakdown statement);

    R visit(Grid statement);
  }

  /** What a name can stand for. One name may be given once in each. */
  enum Namespace {
    /** A variable, a block of columns or a stratum. */
    VALUE,
    ASSUMPTION,
    SCENARIO,
    RESULT,
    FAMILY,
    /** That of a statement which names nothing. */
    NONE
  }

  /** What reports call a variable, and some of its values. */
  record Label(Name variable, String text, List<ValueLabel> values, Span span)
      implements Statement {
    /** A value as the domain writes it, with its words. */
    public record ValueLabel(Expr value, String text) {}

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The kinds of statement, in the order in which a plan is read out. */
  enum Kind {
    PLAN(Title.class, Namespace.NONE, "plan", ""),
    EDITION(Edition.class, Namespace.NONE, "edition", ""),
    DATA(Data.class, Namespace.NONE, "data", ""),
    VARIABLE(
        Declaration.class,
        Namespace.VALUE,
        "variables",
        "role randomized parents in range from bins cut_at unobserved seen_if"),
    LABEL(Label.class, Namespace.NONE, "labels", "text values"),
    STRATUM(Stratum.class, Namespace.VALUE, "strata", "condition"),
    ASSUME(Assume.class, Namespace.ASSUMPTION, "assume", "that by"),
    RELAX(Relax.class, Namespace.NONE, "relax", "by"),
    SCENARIO(Scenario.class, Namespace.SCENARIO, "scenarios", "assume drop relax"),
    DROP(Drop.class, Namespace.NONE, "drop", ""),
    ESTIMATE(Estimate.class, Namespace.RESULT, "estimates", "value se"),
    BOUND(Bound.class, Namespace.RESULT, "bounds", "target by using"),
    TEST(Test.class, Namespace.RESULT, "tests", "claim by using"),
    FAMILY(Family.class, Namespace.FAMILY, "families", "tests"),
    SWEEP(Sweep.class, Namespace.RESULT, "sweeps", "of relaxing by from to step"),
    BREAKDOWN(Breakdown.class, Namespace.RESULT, "breakdowns", "conclusion relaxing by"),
    GRID(Grid.class, Namespace.RESULT, "grids", "relaxing entropy odds"),
    INFERENCE(Inference.class, Namespace.NONE, "inference", ""),
    POPULATION(Population.class, Namespace.NONE, "population", ""),
    SIMULATION(Simulation.class, Namespace.NONE, "simulation", ""),
    SETTING(Setting.class, Namespace.NONE, "", ""),
    SHARE(Share.class, Namespace.NONE, "", "");

    private final Class<? extends Statement> type;
    private final Namespace namespace;
    private final String section;
    private final String keys;

    Kind(Class<? extends Statement> type, Namespace namespace, String section, String keys) {
      this.type = type;
      this.namespace = namespace;
      this.section = section;
      this.keys = keys;
    }

    public String keyword() {
      return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<Kind> of(String keyword) {
      return Arrays.stream(values()).filter(kind -> kind.keyword().equals(keyword)).findFirst();
    }

    public Namespace namespace() {
      return namespace;
    }

    /** The section of a YAML plan that holds it. */
    public String section() {
      return section;
    }

    /** The keys of its entries in YAML; the first is what a plain value stands for. */
    public List<String> keys() {
      return keys.isEmpty() ? List.of() : List.of(keys.split(" "));
    }

    /** The keys at the top of a YAML plan. */
    public static List<String> sections() {
      Stream<String> all = Arrays.stream(values()).filter(kind -> kind != DROP).map(Kind::section);
      return Stream.concat(all.filter(key -> !key.isEmpty()), Stream.of(Data.SAMPLES, "about"))
          .toList();
    }
  }
}
