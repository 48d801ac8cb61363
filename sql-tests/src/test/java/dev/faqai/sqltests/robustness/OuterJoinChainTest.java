// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.jdbc.FaqAiExplainer;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import dev.faqai.sqltests.support.TestTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Long chains of outer joins cost work for the combinations of sides that have rows. */
class OuterJoinChainTest {
  private static final int JOINS = 22;

  private static final Map<String, TestTable> TABLES = Map.of("t", Inputs.shuffle(5));

  /** Repeats a form for each join, with # for its table's number and @ for the one before. */
  private static String repeat(String form) {
    return IntStream.rangeClosed(1, JOINS)
        .mapToObj(i -> form.replace("#", Integer.toString(i)).replace("@", Integer.toString(i - 1)))
        .collect(Collectors.joining(" "));
  }

  static Stream<String> chains() {
    String nested = "t t" + JOINS;
    for (int i = JOINS - 1; i > 0; i--) {
      nested =
          "(t t%d LEFT JOIN %s ON t%d.x <= t%d.x + 1 AND t%3$d.x > t%4$d.x)"
              .formatted(i, nested, i, i + 1);
    }
    return Stream.of(
        repeat("RIGHT JOIN t t# ON t#.x = t@.x"),
        repeat("RIGHT JOIN t t# ON t#.x > t@.x"),
        repeat("LEFT JOIN t t# ON t#.x > t@.x"),
        repeat("FULL JOIN t t# ON t#.x > t@.x + 1"),
        "LEFT JOIN " + nested + " ON t0.x < t1.x",
        repeat("WHERE EXISTS (SELECT 1 FROM t t# WHERE t#.x >= t@.x").replace("x WHERE", "x AND")
            + ")".repeat(JOINS));
  }

  @ParameterizedTest
  @MethodSource("chains")
  void workIsPolynomial(String chain) throws SQLException {
    String sql = "SELECT COUNT(*), SUM(t0.x) FROM t t0 " + chain;
    Database database = Database.forced().withTables(TABLES);
    try (DuckDb duckDb = new DuckDb()) {
      duckDb.load(TABLES);
      // Any row is its own partner at each level, which spares DuckDB the nested subqueries.
      String reference = chain.contains("EXISTS") ? "SELECT COUNT(*), SUM(x) FROM t" : sql;
      database.queryRewritten(sql).assertRowsOf(duckDb.query(reference));
    }
    try (Connection connection = database.connect()) {
      assertThat(
              FaqAiExplainer.analyze(connection, sql).operators().stream()
                  .mapToLong(operator -> operator.analysis().parts())
                  .sum())
          .isLessThan(2 * JOINS * JOINS);
    }
  }
}
