// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.cli.script.Script;
import java.sql.SQLException;
import picocli.CommandLine.Option;

/** The option that gives an application its one query; a mixin. */
final class QueryOptions {
  @Option(
      names = {"-q", "--query"},
      required = true,
      paramLabel = "SQL",
      order = 1,
      description = "One SELECT.")
  private String sql = "";

  /** Runs the action on the query, and puts its errors into the words of the sql command. */
  void run(CommandConnection database, ScriptOptions.Action action) throws SQLException {
    Script script = new Script("", sql);
    if (script.statements().size() != 1) {
      throw CommandException.usage(
          "--query takes one statement, not " + script.statements().size() + ".");
    }
    ScriptOptions.forEach(script, database, action);
  }
}
