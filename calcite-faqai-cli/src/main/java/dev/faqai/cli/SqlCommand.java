// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import com.google.common.base.Stopwatch;
import dev.faqai.cli.result.ResultFormat;
import dev.faqai.cli.result.ResultPrinter;
import dev.faqai.cli.script.Script;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a script and prints its results. */
@Command(
    name = "sql",
    description = "Run SQL on files or on a model.",
    customSynopsis = "faqai sql --data PATH... [OPTIONS] (-e SQL | FILE.sql | < FILE.sql)")
final class SqlCommand extends Subcommand {
  @Mixin private ScriptOptions scriptOptions = new ScriptOptions();

  @Option(
      names = {"-f", "--format"},
      paramLabel = "table|csv|json",
      order = 10,
      description = "Default: by the extension of --output, else table.")
  private @Nullable ResultFormat format;

  @Mixin private OutputOptions output = new OutputOptions();

  @Option(
      names = "--spreadsheet",
      order = 12,
      description =
          "Write CSV for a spreadsheet: with a byte-order mark, and with no text that it would run"
              + " as a formula.")
  private boolean spreadsheet;

  @Option(
      names = "--timing",
      order = 13,
      description = "Print the rows and the time of each statement.")
  private boolean timing;

  @Mixin private DataOptions data = new DataOptions();

  @Override
  void run(Console console) throws SQLException, IOException {
    ResultFormat chosen =
        format != null
            ? format
            : spreadsheet || output.hasExtension("csv")
                ? ResultFormat.CSV
                : output.hasExtension("json") ? ResultFormat.JSON : ResultFormat.TABLE;
    if (spreadsheet && chosen != ResultFormat.CSV) {
      throw CommandException.usage("--spreadsheet goes only with --format csv.");
    }
    CommandConnection database = data.open(console);
    Script script = scriptOptions.read(console);
    output.write(
        console,
        out -> {
          ResultPrinter printer = new ResultPrinter(chosen, spreadsheet, out);
          ScriptOptions.forEach(
              script, database, (connection, sql) -> execute(connection, sql, printer, console));
        });
  }

  private void execute(Connection connection, String sql, ResultPrinter printer, Console console)
      throws SQLException, IOException {
    Stopwatch stopwatch = Stopwatch.createStarted();
    long rows;
    try (Statement statement = connection.createStatement();
        Console.Scope unused = console.watch(statement, "Running")) {
      if (statement.execute(sql)) {
        rows = printer.print(statement.getResultSet(), console::hideProgress);
      } else {
        rows = statement.getUpdateCount();
        console.say("Changed " + count(rows) + ".");
      }
    }
    if (timing) {
      console.say(
          String.format(
              Locale.ROOT, "%s in %.3f s", count(rows), stopwatch.elapsed().toNanos() / 1e9));
    }
  }

  private static String count(long rows) {
    return String.format(Locale.ROOT, "%,d row%s", rows, rows == 1 ? "" : "s");
  }
}
