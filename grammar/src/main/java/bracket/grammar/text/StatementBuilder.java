package bracket.grammar.text;

import bracket.grammar.antlr.BracketBaseVisitor;
import bracket.grammar.antlr.BracketParser;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds statements from the parser's contexts. */
final class StatementBuilder extends BracketBaseVisitor<Statement> {
  private final Tokens tokens;
  private final ExpressionBuilder e;

  StatementBuilder(Tokens tokens) {
    this.tokens = tokens;
    e = new ExpressionBuilder(tokens);
  }

  @Override
  public Statement visitTitle(BracketParser.TitleContext c) {
    return new Statement.Title(ExpressionBuilder.unquote(c.STRING().getSymbol()), tokens.span(c));
  }

  @Override
  public Statement visitData(BracketParser.DataContext c) {
    String file = c.STRING() == null ? null : ExpressionBuilder.unquote(c.STRING().getSymbol());
    Expr.Name name = c.name() == null ? null : e.name(c.name());
    if (name != null && file == null && name.text().contains(".")) {
      throw new SyntaxError(
          name.span(), "a file's name goes in quotes", "write: data " + Words.quote(name.text()));
    }
    return new Statement.Data(
        name, file, c.settings() == null ? List.of() : settings(c.settings()), tokens.span(c));
  }

  @Override
  public Statement visitLabel(BracketParser.LabelContext c) {
    return new Statement.Label(
        e.name(c.name()),
        ExpressionBuilder.unquote(c.STRING().getSymbol()),
        c.valueLabel().stream()
            .map(
                v ->
                    new Statement.Label.ValueLabel(
                        e.visit(v.expression()), ExpressionBuilder.unquote(v.STRING().getSymbol())))
            .toList(),
        tokens.span(c));
  }

  @Override
  public Statement visitInference(BracketParser.InferenceContext c) {
    return new Statement.Inference(settings(c.settings()), tokens.span(c));
  }

  @Override
  public Statement visitSimulation(BracketParser.SimulationContext c) {
    return new Statement.Simulation(settings(c.settings()), tokens.span(c));
  }

  @Override
  public Statement visitPopulation(BracketParser.PopulationContext c) {
    return new Statement.Population(
        c.share().stream()
            .map(
                s ->
                    new Statement.Share(
                        e.number(s.number()), e.visit(s.expression()), tokens.span(s)))
            .toList(),
        tokens.span(c));
  }

  private List<Statement.Setting> settings(BracketParser.SettingsContext block) {
    List<Statement.Setting> settings = new ArrayList<>();
    for (BracketParser.SettingContext c : block.setting()) {
      Expr.Name key =
          c.name() == null
              ? new Expr.Name(
                  c.getChild(0).getText() + " " + c.getChild(1).getText(),
                  tokens
                      .span(c.getStart())
                      .to(tokens.span((c.FOR() == null ? c.BY() : c.FOR()).getSymbol())))
              : e.name(c.name());
      settings.add(new Statement.Setting(key, e.all(c.expressions().expression()), tokens.span(c)));
    }
    return List.copyOf(settings);
  }

  @Override
  public Statement visitVariable(BracketParser.VariableContext c) {
    BracketParser.BinningContext binning = c.reading() == null ? null : c.reading().binning();
    BracketParser.SightContext sight = c.reading() == null ? null : c.reading().sight();
    List<Expr.Numeral> numbers =
        binning == null ? List.of() : binning.number().stream().map(e::number).toList();
    boolean quantiles = binning != null && binning.BINS() != null;
    return new Statement.Declaration(
        c.RANDOMIZED() != null,
        Role.of(c.role().getText()).orElseThrow(),
        e.name(c.name()),
        parents(c.parents()),
        e.visit(c.domain()),
        e.optional(c.expression()),
        quantiles ? numbers.get(0) : null,
        quantiles ? List.of() : numbers,
        sight != null && sight.UNOBSERVED() != null,
        sight == null ? null : e.optional(sight.expression()),
        tokens.span(c));
  }

  private List<Expr.Name> parents(BracketParser.@Nullable ParentsContext c) {
    return c == null ? List.of() : e.names(c.names());
  }

  @Override
  public Statement visitColumnBlock(BracketParser.ColumnBlockContext c) {
    return new Statement.ColumnBlock(
        c.MEDIATORS() != null,
        e.name(c.name()),
        parents(c.parents()),
        e.all(c.expressions().expression()),
        tokens.span(c));
  }

  @Override
  public Statement visitStratum(BracketParser.StratumContext c) {
    return new Statement.Stratum(e.name(c.name()), e.visit(c.expression()), tokens.span(c));
  }

  @Override
  public Statement visitAssume(BracketParser.AssumeContext c) {
    return new Statement.Assume(
        e.name(c.name()), e.visit(c.claim()), e.groups(c.groups()), tokens.span(c));
  }

  @Override
  public Statement visitRelax(BracketParser.RelaxContext c) {
    return new Statement.Relax(
        e.names(c.names()),
        ExpressionBuilder.measure(c.amount()),
        e.visit(c.amount().expression()),
        tokens.span(c));
  }

  @Override
  public Statement visitDrop(BracketParser.DropContext c) {
    return new Statement.Drop(e.names(c.names()), tokens.span(c));
  }

  @Override
  public Statement visitBound(BracketParser.BoundContext c) {
    return new Statement.Bound(
        e.name(c.name()),
        e.visit(c.expression()),
        e.groups(c.groups()),
        e.optional(c.method()),
        tokens.span(c));
  }

  @Override
  public Statement visitTest(BracketParser.TestContext c) {
    return new Statement.Test(
        e.name(c.name()),
        e.visit(c.expression()),
        e.groups(c.groups()),
        e.optional(c.method()),
        tokens.span(c));
  }

  @Override
  public Statement visitEstimate(BracketParser.EstimateContext c) {
    return new Statement.Estimate(
        e.name(c.name()), e.visit(c.expression(0)), e.optional(c.expression(1)), tokens.span(c));
  }

  @Override
  public Statement visitScenario(BracketParser.ScenarioContext c) {
    List<Statement> members = c.statement().stream().map(this::visit).toList();
    for (Statement member : members) {
      if (!(member instanceof Statement.Assume
          || member instanceof Statement.Relax
          || member instanceof Statement.Drop)) {
        throw new SyntaxError(
            member.span(),
            "a scenario holds only 'relax', 'drop' and 'assume'",
            "move this out of the block: every bound and test runs in every scenario");
      }
    }
    return new Statement.Scenario(e.name(c.name()), members, tokens.span(c));
  }

  @Override
  public Statement visitSweep(BracketParser.SweepContext c) {
    return new Statement.Sweep(
        e.name(c.name(0)),
        e.name(c.name(1)),
        e.names(c.names()),
        c.ODDS() != null,
        e.number(c.number(0)),
        e.number(c.number(1)),
        e.number(c.number(2)),
        tokens.span(c));
  }

  @Override
  public Statement visitBreakdown(BracketParser.BreakdownContext c) {
    return new Statement.Breakdown(
        e.name(c.name()),
        e.visit(c.expression()),
        e.names(c.names()),
        c.ODDS() != null,
        tokens.span(c));
  }

  @Override
  public Statement visitGrid(BracketParser.GridContext c) {
    return new Statement.Grid(
        e.name(c.name()),
        e.names(c.names()),
        c.ODDS() != null ? Statement.Measure.ODDS : Statement.Measure.ENTROPY,
        e.all(c.expressions().expression()),
        tokens.span(c));
  }

  @Override
  public Statement visitEdition(BracketParser.EditionContext c) {
    return new Statement.Edition(e.number(c.number()), tokens.span(c));
  }

  @Override
  public Statement visitFamily(BracketParser.FamilyContext c) {
    return new Statement.Family(e.name(c.name()), e.names(c.names()), tokens.span(c));
  }
}
