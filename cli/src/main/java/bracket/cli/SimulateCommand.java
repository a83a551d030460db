package bracket.cli;

import picocli.CommandLine.Command;

@Command(name = "simulate", hidden = true)
final class SimulateCommand extends Subcommand {
  @Override
  public Integer call() {
    err().println("error: this version of Bracket has no 'simulate'");
    return Exit.PLAN;
  }
}
