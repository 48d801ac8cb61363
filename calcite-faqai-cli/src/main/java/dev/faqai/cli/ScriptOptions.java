// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.cli.script.Script;
import dev.faqai.cli.script.SqlError;
import dev.faqai.file.source.FileException;
import dev.faqai.file.text.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say where the SQL is, and the loop over its statements; a mixin. */
final class ScriptOptions {
  @Option(
      names = {"-e", "--execute"},
      paramLabel = "SQL",
      order = 1,
      description = "The statements, separated by semicolons.")
  private @Nullable String sql;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE.sql",
      description = "A script. With neither this nor -e, standard input is read.")
  private @Nullable Path file;

  /** What a command does with one statement. */
  interface Action {
    void run(Connection connection, String sql) throws SQLException, IOException;
  }

  Script read(Console console) {
    if (sql != null && file != null) {
      throw CommandException.usage(
          "Give either -e or a script, not both; '" + file + "' was taken as a script.");
    }
    boolean fromStdin = file == null || file.toString().equals("-");
    String name = sql != null || fromStdin ? "" : String.valueOf(file);
    Script script;
    try {
      if (sql == null && fromStdin && console.isInteractive()) {
        console.say("Type SQL and end with Ctrl-D, or use 'faqai shell'.");
      }
      script =
          new Script(
              name,
              sql != null
                  ? sql
                  : TextFile.decode(
                      fromStdin ? console.in().readAllBytes() : Files.readAllBytes(file)));
    } catch (CharacterCodingException e) {
      throw CommandException.usage("The script is not valid UTF-8. Save it as UTF-8.");
    } catch (IOException e) {
      throw CommandException.usage(name + ": " + FileException.describe(e));
    }
    if (script.statements().isEmpty()) {
      throw CommandException.usage(
          "There is no SQL to run. Give it with -e, in a file, or on standard input.");
    }
    return script;
  }

  /** Runs the action on each statement, and stops at the first that fails. */
  static void forEach(Script script, CommandConnection database, Action action)
      throws SQLException {
    database.files().expect(script::selectsFrom, script::mayRead);
    try (Connection connection = database.connect()) {
      for (Script.Part statement : script.statements()) {
        try {
          action.run(connection, statement.sql());
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        } catch (UncheckedIOException e) {
          throw e;
        } catch (SQLException | RuntimeException e) {
          SqlError error = database.locate(e, statement.sql());
          throw CommandException.failed(
              error != null
                  ? script.describe(statement, error)
                  : script.describe(statement, ErrorMessages.describe(e)),
              e);
        }
      }
    }
  }
}
