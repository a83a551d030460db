package bracket.cli;

import picocli.CommandLine.Command;

@Command(name = "diff", hidden = true)
final class DiffCommand extends Subcommand {
  @Override
  public Integer call() {
    err().println("error: this version of Bracket has no 'diff'");
    return Exit.PLAN;
  }
}
