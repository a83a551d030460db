package bracket.cli;

import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.tree.SyntaxTree;
import bracket.pipeline.Output;
import bracket.pipeline.PlanFile;
import bracket.pipeline.RefusedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fmt",
    description = "Print a plan in the standard layout, or in the other form. Comments are kept.",
    footer = {
      "%nExamples:",
      "  bracket fmt plan.bracket --write",
      "  bracket fmt plan.bracket --to yaml > plan.yaml"
    })
@SuppressWarnings("NullAway.Init")
final class FormatCommand extends Subcommand {
  enum Form {
    YAML,
    BRACKET
  }

  @Parameters(paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Option(
      names = "--to",
      paramLabel = "yaml|bracket",
      description = "The form to print (default: the plan's own).")
  @Nullable Form form;

  @Option(
      names = "--write",
      description = "Rewrite the file; in the other form, write a new file beside it.")
  boolean write;

  @Option(
      names = "--check",
      description = "Change nothing; exit with 1 if the layout is not standard.")
  boolean check;

  @Override
  public Integer call() {
    Diagnostics diagnostics = new Diagnostics();
    SyntaxTree tree = PlanFile.parse(plan, diagnostics);
    if (diagnostics.hasErrors()) {
      throw new RefusedException(PlanFile.render(diagnostics.all()).stripTrailing());
    }
    boolean yaml = form == null ? tree.source().isYaml() : form == Form.YAML;
    boolean converts = yaml != tree.source().isYaml();
    if (check && (write || converts)) {
      throw new RefusedException(
          "error: --check only compares a plan with its own standard layout, so it cannot go with"
              + " --write or --to");
    }
    String text = Syntax.format(tree, yaml);
    Diagnostics reread = new Diagnostics();
    if (!Syntax.saySame(
            tree, Syntax.parse(new Source(yaml ? "plan.yaml" : "plan.bracket", text), reread))
        || reread.hasErrors()) {
      throw new RefusedException(
          plan
              + ": error: this plan cannot be written in that form without changing it\n"
              + "  'bracket check' shows its errors, such as a name given twice");
    }
    boolean standard = !converts && text.equals(tree.source().text());
    if (check && !standard) {
      err().println(plan + ": the layout is not standard; 'bracket fmt --write' fixes it");
      return Exit.FAILED;
    }
    if (write && !standard) {
      Output.write(Map.of(converts ? sibling(yaml) : plan, text));
    }
    if (!write && !check) {
      out().print(text);
    }
    return Exit.OK;
  }

  private Path sibling(boolean yaml) {
    Path other =
        plan.resolveSibling(
            String.valueOf(plan.getFileName()).replaceFirst("\\.[^.]*$", "")
                + (yaml ? ".yaml" : ".bracket"));
    if (Files.exists(other)) {
      throw new RefusedException(
          other
              + ": error: this file exists, and is not overwritten\n"
              + "  remove it, or leave out --write");
    }
    err().println("Writing " + other);
    return other;
  }
}
