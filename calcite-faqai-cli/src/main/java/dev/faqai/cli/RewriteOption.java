// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.planner.window.PortableSql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlDialect;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Option;

/** The option that prints a query as standard SQL with windows, for another database. */
final class RewriteOption {
  @Option(
      names = "--rewrite",
      paramLabel = "DIALECT",
      order = 3,
      description =
          "Print the query as SQL with running sums in place of the join, for duckdb, postgresql"
              + " or another of Calcite's dialects.")
  private @Nullable String name;

  /** Returns the dialect, or null if the option is absent. */
  SqlDialect.@Nullable DatabaseProduct dialect(boolean explainsToo) {
    if (name == null) {
      return null;
    } else if (explainsToo) {
      throw CommandException.usage("--rewrite prints SQL; leave out --analyze and --format");
    }
    Map<String, SqlDialect.DatabaseProduct> dialects = new TreeMap<>();
    for (SqlDialect.DatabaseProduct product : SqlDialect.DatabaseProduct.values()) {
      dialects.put(product.name().toLowerCase(Locale.ROOT).replace("_", ""), product);
    }
    // The first has no dialect without a connection, and the second is none.
    dialects.keySet().removeAll(Set.of("jethro", "unknown"));
    String wanted = name.toLowerCase(Locale.ROOT).replace("_", "");
    SqlDialect.DatabaseProduct product =
        dialects.get(wanted.equals("postgres") ? "postgresql" : wanted);
    if (product == null) {
      throw CommandException.usage(
          "--rewrite is '"
              + name
              + "', but must be one of "
              + String.join(", ", dialects.keySet()));
    }
    return product;
  }

  /** Returns a statement, or fails with the reason why it cannot be rewritten. */
  static String render(Connection connection, String sql, SqlDialect.DatabaseProduct dialect)
      throws SQLException {
    PortableSql lowered = PortableSql.of(connection, sql, dialect);
    if (lowered.sql() == null) {
      throw new SQLException(
          "Not rewritten to windows: "
              + lowered.reason()
              + ". docs/integration.md lists the forms that are; faqai sql runs the others.");
    }
    return lowered.sql() + ";\n";
  }
}
