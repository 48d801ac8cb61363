// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.cli.script.SqlError;
import dev.faqai.file.FileSchema;
import java.io.IOException;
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
    Database database = data.open(console);
    // SQLLine would report a bad model and carry on unconnected.
    database.connect().close();
    boolean interactive = System.console() != null;
    try (ShellDriver driver = ShellDriver.register(database)) {
      SqlLine shell = new Shell(database);
      shell.setOutputStream(console.out());
      shell.setErrorStream(System.err);
      String[] args = {
        "-u",
        driver.url(),
        "-n",
        "",
        "-p",
        "",
        "--isolation=TRANSACTION_NONE",
        "--incremental=false",
        "--nullValue=NULL",
        "--prompt=faqai> ",
        "--maxWidth=" + (interactive ? -1 : 1000),
      };
      console.say(
          Version.text() + ". End SQL with ';'. Also !tables, !columns TABLE, !help and !quit.");
      if (shell.begin(args, interactive ? null : console.in(), interactive) != SqlLine.Status.OK) {
        throw CommandException.failed("The shell could not start.", null);
      }
    }
  }

  /** SQLLine with this command's error messages. */
  private static final class Shell extends SqlLine {
    private final FileSchema files;

    Shell(Database database) {
      this.files = database.files();
    }

    @Override
    public void handleException(Throwable failure) {
      if (getOpts().getVerbose()) {
        super.handleException(failure);
        return;
      }
      SqlError error =
          SqlError.of(
              failure, quotedSql(failure), files.getTableMap().keySet(), files.knownColumns());
      error(
          "error: "
              + (error == null
                  ? Failures.describe(failure)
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

    /** SQLLine does not say which statement failed, but Avatica's message quotes it. */
    private static String quotedSql(Throwable failure) {
      Matcher quoted =
          Pattern.compile("(?s)Error while executing SQL \"(.*?)\": ")
              .matcher(String.valueOf(failure.getMessage()));
      return quoted.lookingAt() ? quoted.group(1) : "";
    }
  }
}
