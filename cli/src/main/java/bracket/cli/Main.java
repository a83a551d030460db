package bracket.cli;

import bracket.compiler.types.ModelTooLargeException;
import bracket.pipeline.DeepStack;
import bracket.pipeline.RefusedException;
import bracket.pipeline.Version;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.table.DataError;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The {@code bracket} command. Nothing that goes wrong reaches the user as a stack trace. */
public final class Main {
  private Main() {}

  private static Map<String, Supplier<Subcommand>> commands() {
    Map<String, Supplier<Subcommand>> commands = new LinkedHashMap<>();
    commands.put("run", RunCommand::new);
    commands.put("check", CheckCommand::new);
    commands.put("explain", ExplainCommand::new);
    commands.put("compile", CompileCommand::new);
    commands.put("fmt", FormatCommand::new);
    commands.put("init", InitCommand::new);
    commands.put("derive", DeriveCommand::new);
    commands.put("verify", VerifyCommand::new);
    commands.put("register", RegisterCommand::new);
    commands.put("diff", DiffCommand::new);
    commands.put("simulate", SimulateCommand::new);
    commands.put("lsp", LspCommand::new);
    commands.put("completion", CompletionCommand::new);
    return commands;
  }

  public static void main(String[] args) {
    if (args.length > 0 && args[0].equals("run")) {
      RunCommand.prepare();
    }
    PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));
    PrintWriter err =
        new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
    int status = DeepStack.call(() -> execute(out, err, args));
    if (System.out.checkError() && status == Exit.OK) {
      err.println("error: standard output was closed or full, so what it got is not whole");
      status = Exit.FAILED;
    }
    System.exit(status);
  }

  /** Runs a command line, and returns its exit code. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    try {
      return commandLine(args)
          .setOut(out)
          .setErr(err)
          .setExecutionExceptionHandler((e, line, parsed) -> report(e, err))
          .execute(args);
    } catch (OutOfMemoryError | StackOverflowError e) {
      return report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The command that the arguments name, or all if they name none. */
  static CommandLine commandLine(String... args) {
    CommandSpec root =
        CommandSpec.create()
            .name("bracket")
            .version("bracket " + Version.NUMBER)
            .mixinStandardHelpOptions(true);
    root.usageMessage()
        .description("Sharp bounds, tests and sensitivity analyses from a causal analysis plan.")
        .footer(
            "%nExample:",
            "  bracket run specs/vitamin-a.bracket",
            "%nExit codes: 0 ran; 1 a result failed; 2 usage or plan error; 3 data error;",
            "4 a deviation from the registration. 'bracket COMMAND --help' says more.");
    CommandLine line = new CommandLine(root);
    Map<String, Supplier<Subcommand>> commands = commands();
    // Reading a command's annotations takes time, so only the one asked for is read.
    boolean named = args.length > 0 && commands.containsKey(args[0]);
    boolean needsAll = !named && !List.of(args).equals(List.of("--version"));
    commands.forEach(
        (name, command) -> {
          if (needsAll || name.equals(args[0])) {
            line.addSubcommand(name, command.get());
          }
        });
    return line.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
  }

  private static int report(Throwable problem, PrintWriter err) {
    if (problem instanceof RefusedException || problem instanceof DataError) {
      err.println(problem.getMessage());
      return problem instanceof RefusedException ? Exit.PLAN : Exit.DATA;
    }
    if (problem instanceof ModelTooLargeException) {
      err.println("error: " + problem.getMessage() + "\n  " + ModelTooLargeException.ADVICE);
    } else if (problem instanceof UnsolvedException) {
      err.println("error: " + problem.getMessage());
    } else if (problem instanceof OutOfMemoryError) {
      err.println(
          "error: out of memory\n  give Java more, for example with BRACKET_JAVA_OPTS=-Xmx4g");
    } else {
      err.println(
          "error: a fault in Bracket stopped this command: "
              + problem
              + "\n  please report it with the plan; BRACKET_DEBUG=1 shows where it happened");
    }
    if (System.getenv("BRACKET_DEBUG") != null) {
      problem.printStackTrace(err);
    }
    return Exit.FAILED;
  }
}
