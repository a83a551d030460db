package bracket.cli;

import picocli.CommandLine.Command;

@Command(name = "init", hidden = true)
final class InitCommand extends Subcommand {
  @Override
  public Integer call() {
    err().println("error: this version of Bracket has no 'init'");
    return Exit.PLAN;
  }
}
