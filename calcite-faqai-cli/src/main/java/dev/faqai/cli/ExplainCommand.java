// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.cli.explain.ExplainFormat;
import dev.faqai.cli.script.Script;
import dev.faqai.jdbc.FaqAiExplainer;
import dev.faqai.runtime.engine.explain.Explanation;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.calcite.sql.SqlDialect;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows how each statement of a script is answered, or why it is not rewritten. */
@Command(
    name = "explain",
    description = "Show how a query is decomposed, or why it is not rewritten.",
    customSynopsis = "faqai explain --data PATH... [OPTIONS] (-e SQL | FILE.sql | < FILE.sql)")
final class ExplainCommand extends Subcommand {
  @Mixin private ScriptOptions scriptOptions = new ScriptOptions();

  @Option(
      names = "--analyze",
      order = 2,
      description = "Also run the query, and show its real sizes, kernels and times.")
  private boolean analyze;

  @Option(
      names = {"-f", "--format"},
      paramLabel = "text|json|dot",
      order = 10,
      description = "Default: by the extension of --output, else text. Graphviz draws dot.")
  private @Nullable ExplainFormat format;

  @Mixin private RewriteOption rewrite = new RewriteOption();
  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private DataOptions data = new DataOptions();

  @Override
  void run(Console console) throws SQLException, IOException {
    ExplainFormat chosen =
        format != null
            ? format
            : output.hasExtension("json")
                ? ExplainFormat.JSON
                : output.hasExtension("dot") ? ExplainFormat.DOT : ExplainFormat.TEXT;
    SqlDialect.DatabaseProduct dialect = rewrite.dialect(analyze || format != null);
    CommandConnection database = data.open(console);
    Script script = scriptOptions.read(console);
    output.write(
        console,
        out ->
            ScriptOptions.forEach(
                script,
                database,
                (connection, sql) -> {
                  out.write(
                      dialect != null
                          ? RewriteOption.render(connection, sql, dialect)
                          : chosen.render(explain(connection, sql, console)));
                  out.write(script.statements().size() > 1 ? "\n" : "");
                  out.flush();
                }));
  }

  private Explanation explain(Connection connection, String sql, Console console)
      throws SQLException {
    try (Statement statement = connection.createStatement();
        Console.Scope unused = console.watch(statement, analyze ? "Running" : "Planning")) {
      return analyze
          ? FaqAiExplainer.analyze(statement, sql)
          : FaqAiExplainer.explain(connection, sql);
    }
  }
}
