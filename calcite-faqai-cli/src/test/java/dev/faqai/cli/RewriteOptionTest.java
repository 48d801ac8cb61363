// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code faqai explain --rewrite}. */
class RewriteOptionTest {
  private static final String SQL =
      "SELECT p.name, COUNT(*) AS cheaper, SUM(q.size) AS sizes FROM items p JOIN items q"
          + " ON q.price < p.price GROUP BY p.name ORDER BY p.name";

  @TempDir private Path folder;

  @BeforeEach
  void writeTable() throws IOException {
    Files.writeString(
        folder.resolve("items.csv"), "name,price,size\nx,1.5,1\ny,2.5,2\nz,2.5,4\nz,9,8\nw,,16\n");
  }

  private Run rewrite(String dialect, String sql) {
    return Run.of("explain", "--data", folder, "--rewrite", dialect, "-e", sql);
  }

  @Test
  void printsSqlThatDuckDbRunsOnTablesOfTheSameNames() throws SQLException {
    String lowered = String.join("\n", rewrite("DuckDB", SQL).lines());
    assertThat(lowered).contains("UNION ALL", " OVER ").doesNotContain("JOIN").endsWith(";");
    List<String> rows = new ArrayList<>();
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckDb.createStatement()) {
      String file = folder.resolve("items.csv").toString().replace("'", "''");
      statement.execute("CREATE TABLE items AS FROM read_csv('" + file + "')");
      try (ResultSet result = statement.executeQuery(lowered)) {
        while (result.next()) {
          rows.add(result.getString("name") + result.getLong("cheaper") + "," + result.getLong(3));
        }
      }
    }
    assertThat(rows).containsExactly("y1,1", "z4,8");
  }

  @Test
  void saysWhyAQueryIsNotRewritten() {
    assertThat(rewrite("postgres", SQL.replace("GROUP", "AND q.size < p.size GROUP")).error(1))
        .contains("more than one dimension");
  }

  @Test
  void listsTheDialects() {
    assertThat(rewrite("duck", SQL).error(2)).contains("'duck'", "duckdb", "postgresql");
  }

  @Test
  void doesNotGoWithAnalyze() {
    assertThat(
            Run.of("explain", "--data", folder, "--rewrite", "duckdb", "--analyze", "-e", SQL)
                .error(2))
        .contains("--analyze");
  }
}
