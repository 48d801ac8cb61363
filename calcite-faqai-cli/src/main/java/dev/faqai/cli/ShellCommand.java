// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.cli.script.SqlError;
import dev.faqai.file.FileSchema;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import sqlline.SqlLine;

/** Opens SQLLine on the user's tables. */
@Command(
    name = "shell",
    description = "Query the tables interactively, with history and completion.")
final class ShellCommand extends Subcommand {
  @Mixin private DataOptions data = new DataOptions();

  @Override
  void run(Console console) throws SQLException, IOException {
    CommandConnection database = data.open(console);
    // SQLLine would report a bad model and carry on unconnected.
    database.connect().close();
    try (ShellDriver driver = ShellDriver.register(database)) {
      SqlLine shell = new Shell(database.files(), console);
      shell.setOutputStream(console.out());
      List<String> args =
          List.of(
              "-u",
              driver.url(),
              "-n",
              "",
              "-p",
              "",
              "--isolation=TRANSACTION_NONE",
              "--nullValue=NULL");
      SqlLine.Status status =
          console.isInteractive() ? converse(shell, args, console) : runInput(shell, args, console);
      if (status != SqlLine.Status.OK) {
        throw CommandException.failed("The shell stopped at that error.", null);
      }
    }
  }

  private static SqlLine.Status converse(SqlLine shell, List<String> args, Console console)
      throws IOException {
    console.say(
        Version.text() + ". End SQL with ';'. Also try !tables, !columns TABLE, !help and !quit.");
    return shell.begin(with(args, "--prompt=faqai> "), null, true);
  }

  /** Runs piped input as a script, since SQLLine's line editor would echo it with escape codes. */
  private static SqlLine.Status runInput(SqlLine shell, List<String> args, Console console)
      throws IOException {
    Path script = Files.createTempFile("faqai", ".sql");
    try {
      Files.write(script, console.in().readAllBytes());
      return shell.begin(
          with(args, "--silent=true", "--maxWidth=10000", "--run=" + script),
          InputStream.nullInputStream(),
          false);
    } finally {
      Files.delete(script);
    }
  }

  private static String[] with(List<String> args, String... more) {
    return Stream.concat(args.stream(), Arrays.stream(more)).toArray(String[]::new);
  }

  /** SQLLine with this command's error messages. */
  private static final class Shell extends SqlLine {
    private static final Pattern QUOTED_SQL =
        Pattern.compile("(?s)Error while executing SQL \"(.*?)\": ");

    private final FileSchema files;
    private final Console console;

    Shell(FileSchema files, Console console) {
      this.files = files;
      this.console = console;
    }

    @Override
    public void handleException(Throwable failure) {
      if (getOpts().getVerbose()) {
        super.handleException(failure);
        return;
      }
      // SQLLine does not say which statement failed, but Avatica's message quotes it.
      Matcher sql = QUOTED_SQL.matcher(String.valueOf(failure.getMessage()));
      SqlError error =
          sql.lookingAt()
              ? SqlError.of(
                  failure, sql.group(1), files.getTableMap().keySet(), files.knownColumns())
              : null;
      console.say(
          "error: "
              + (error == null
                  ? ErrorMessages.describe(failure)
                  : "line "
                      + error.line()
                      + ", column "
                      + error.column()
                      + ": "
                      + error.message()));
    }

    @Override
    public boolean error(Throwable failure) {
      handleException(failure);
      return false;
    }
  }
}
