// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import org.apiguardian.api.API;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point: it parses the arguments, runs a subcommand, and reports its failure. */
@API(status = API.Status.INTERNAL)
@Command(
    name = "faqai",
    description =
        "SQL on your files, with aggregates over inequality joins answered without listing the"
            + " pairs.",
    subcommands = {
      SqlCommand.class,
      ExplainCommand.class,
      ShellCommand.class,
      ServeCommand.class,
      TrainCommand.class,
      ProbabilityCommand.class,
      XPathCommand.class,
    },
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    scope = ScopeType.INHERIT,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Success",
      "1:The query or the data failed",
      "2:The command line was wrong",
      "130:Cancelled"
    })
public final class Main {
  private static final int BROKEN_PIPE = 141;

  private final Console console;

  @Option(
      names = "--stack-trace",
      scope = ScopeType.INHERIT,
      order = 100,
      description = "Show the Java stack trace of an error.")
  private boolean stackTrace;

  private Main(Console console) {
    this.console = console;
  }

  public static void main(String[] args) {
    // Calcite otherwise refuses any literal outside Latin-1. It reads this once, as it loads.
    System.getProperties().putIfAbsent("calcite.default.charset", "UTF-8");
    Console console = Console.system();
    // Results have a stream of their own, and Calcite's connection pool prints stack traces here.
    System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    Runtime.getRuntime().addShutdownHook(new Thread(console::interrupt));
    System.exit(run(console, args));
  }

  /** Runs one command line, and returns its exit code. */
  static int run(Console console, String... args) {
    Main main = new Main(console);
    PrintWriter out = new PrintWriter(new OutputStreamWriter(console.out(), UTF_8));
    try {
      return new CommandLine(main)
          .setOut(out)
          .setErr(console.err())
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false)
          .setParameterExceptionHandler(main::reportMisuse)
          .setExecutionExceptionHandler((failure, command, parsed) -> main.report(failure))
          .execute(args);
    } catch (VirtualMachineError | LinkageError | AssertionError e) {
      return main.report(e);
    } finally {
      out.flush();
    }
  }

  Console console() {
    return console;
  }

  private int reportMisuse(ParameterException failure, String[] args) {
    if (args.length == 0) {
      failure.getCommandLine().usage(console.err());
      return CommandLine.ExitCode.USAGE;
    }
    console.say("error: " + failure.getMessage());
    UnmatchedArgumentException.printSuggestions(failure, console.err());
    console.say("See '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return CommandLine.ExitCode.USAGE;
  }

  private int report(Throwable failure) {
    if (ErrorMessages.isBrokenPipe(failure)) {
      return BROKEN_PIPE;
    }
    if (!console.isInterrupted()) {
      console.say("error: " + ErrorMessages.describe(failure));
      if (stackTrace) {
        console.say(Throwables.getStackTraceAsString(failure));
      }
    }
    return failure instanceof CommandException ours
        ? ours.exitCode()
        : CommandLine.ExitCode.SOFTWARE;
  }
}
