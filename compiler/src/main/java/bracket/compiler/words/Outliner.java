package bracket.compiler.words;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.SampleFrame;
import bracket.compiler.plan.Outline;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts a whole plan into words. */
public final class Outliner {
  /** These have their own places in a report. */
  private static final Set<Statement.Kind> LEFT_OUT =
      Set.of(
          Statement.Kind.PLAN,
          Statement.Kind.LABEL,
          Statement.Kind.POPULATION,
          Statement.Kind.SIMULATION);

  private Outliner() {}

  public static Outline of(SyntaxTree tree, List<DataSpec> samples, PlainWords words) {
    List<Outline.Node> nodes = new ArrayList<>();
    VariableLabels labels = new VariableLabels(tree);
    for (Statement statement : tree.statements()) {
      if (statement instanceof Statement.Declaration d) {
        nodes.add(
            new Outline.Node(
                d.name().text(),
                d.role().keyword(),
                d.randomized() || d.role() == Role.INSTRUMENT,
                d.parents().stream().map(Expr.Name::text).toList(),
                seen(d, samples),
                labels.find(d.name().text()).orElse(null),
                labels.values(d.name().text()),
                labels.isSwitch(d.name().text())));
      } else if (statement instanceof Statement.ColumnBlock b) {
        nodes.add(
            new Outline.Node(
                b.name().text(),
                b.isMediators() ? "mediators" : "covariates",
                false,
                b.parents().stream().map(Expr.Name::text).toList(),
                null,
                labels.find(b.name().text()).orElse(null),
                Map.of(),
                false));
      }
    }
    return new Outline(
        List.copyOf(nodes),
        tree.statements().stream()
            .filter(s -> !LEFT_OUT.contains(s.kind()))
            .sorted(Comparator.comparing(Statement::kind))
            .map(
                s ->
                    new Outline.Entry(
                        s.kind().keyword(),
                        s instanceof Statement.Named named
                            ? named.name().text()
                            : s instanceof Statement.Data data && data.name() != null
                                ? data.name().text()
                                : "",
                        words.of(s),
                        Mathematics.of(tree, s)))
            .toList(),
        SettingWords.data(tree));
  }

  /** A sample that randomizes a variable does not see its natural value. */
  private static @Nullable String seen(Statement.Declaration d, List<DataSpec> samples) {
    String name = d.name().text();
    boolean isRandomized = d.randomized() || d.role() == Role.INSTRUMENT;
    List<String> seeing =
        samples.stream()
            .map(DataSpec::frame)
            .filter(
                f ->
                    f.randomizes().contains(name)
                        ? isRandomized
                        : f.observes().isEmpty() || f.observes().contains(name))
            .map(SampleFrame::name)
            .toList();
    if (d.unobserved() || seeing.isEmpty()) {
      return "never";
    }
    String where =
        ((seeing.size() < samples.size() ? "in " + String.join(", ", seeing) : "")
                + (d.seenIf() == null ? "" : " if " + ExpressionPrinter.print(d.seenIf())))
            .strip();
    return where.isEmpty() ? null : where;
  }
}
