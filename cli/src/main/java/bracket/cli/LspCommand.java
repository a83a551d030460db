package bracket.cli;

import bracket.lsp.Server;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "lsp",
    description = "Serve an editor over standard input and output (Language Server Protocol).",
    footer = {"%nExample, as an editor's server command:", "  bracket lsp"})
final class LspCommand extends Subcommand {
  @Option(names = "--stdio", description = "Changes nothing; some editors always pass it.")
  boolean stdio;

  @Override
  public Integer call() {
    return Server.serve(System.in, new FileOutputStream(FileDescriptor.out), err())
        ? Exit.OK
        : Exit.FAILED;
  }
}
