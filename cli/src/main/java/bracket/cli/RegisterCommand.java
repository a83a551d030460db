package bracket.cli;

import picocli.CommandLine.Command;

@Command(name = "register", hidden = true)
final class RegisterCommand extends Subcommand {
  @Override
  public Integer call() {
    err().println("error: this version of Bracket has no 'register'");
    return Exit.PLAN;
  }
}
