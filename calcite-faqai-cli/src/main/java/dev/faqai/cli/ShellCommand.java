// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import com.google.common.collect.ObjectArrays;
import dev.faqai.cli.script.SqlError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
    try (ShellDriver unused = ShellDriver.register(database)) {
      SqlLine shell = new Shell(database, console);
      shell.setOutputStream(console.out());

      SqlLine.Status status =
          console.isInteractive() ? converse(shell, console) : runInput(shell, console);
      if (status != SqlLine.Status.OK) {
        throw CommandException.failed("The shell stopped at that error.", null);
      }
    }
  }

  private static SqlLine.Status converse(SqlLine shell, Console console) throws IOException {
    console.say(
        Version.text() + ". End SQL with ';'. Also try !tables, !columns TABLE, !help and !quit.");
    return shell.begin(arguments("--prompt=faqai> "), null, true);
  }

  /** Runs piped input as a script, since SQLLine's line editor would echo it with escape codes. */
  private static SqlLine.Status runInput(SqlLine shell, Console console) throws IOException {
    Path script = Files.createTempFile("faqai", ".sql");
    try {
      Files.write(script, console.in().readAllBytes());
      return shell.begin(
          arguments("--silent=true", "--maxWidth=10000", "--run=" + script),
          InputStream.nullInputStream(),
          false);
    } finally {
      Files.delete(script);
    }
  }

  private static String[] arguments(String... more) {
    String[] common = {
      "-u", ShellDriver.URL, "-n", "", "-p", "", "--isolation=TRANSACTION_NONE", "--nullValue=NULL"
    };
    return ObjectArrays.concat(common, more, String.class);
  }

  /** SQLLine with this command's error messages. */
  private static final class Shell extends SqlLine {
    private static final Pattern QUOTED_SQL =
        Pattern.compile("(?s)Error while executing SQL \"(.*?)\": ");

    private final CommandConnection database;
    private final Console console;

    Shell(CommandConnection database, Console console) {
      this.database = database;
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
      SqlError error = sql.lookingAt() ? database.locate(failure, sql.group(1)) : null;
      String problem =
          error == null
              ? ErrorMessages.describe(failure)
              : "line " + error.line() + ", column " + error.column() + ": " + error.message();
      console.say("error: " + problem);
    }

    @Override
    public boolean error(Throwable failure) {
      handleException(failure);
      return false;
    }
  }
}
