// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.Result;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A user's function is called on rows that join, and not on all. */
public class CostlyFunctionTest {
  private static final AtomicInteger CALLS = new AtomicInteger();

  /** The function, which fails on a row that joins with nothing. */
  public static Long eval(Long x) {
    CALLS.incrementAndGet();
    return x == null ? null : x % 3 + 1 / (x - 77);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT SUM(f(a.x)) FROM a JOIN b ON a.x = b.x",
        "SELECT f(a.x), COUNT(*) FROM a JOIN b ON a.x < b.x GROUP BY f(a.x)",
        "SELECT COUNT(DISTINCT f(a.x)), MAX(f(a.x) * f(b.x)) FROM a JOIN b ON a.x = b.x",
        "SELECT SUM(f(a.x)) FROM b LEFT JOIN a ON a.x = b.x - 2",
        "SELECT SUM(f(x)) FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.x > a.x)",
        "SELECT COUNT(*) FROM a JOIN b ON a.x = b.x WHERE f(a.x) < b.x",
        "SELECT COUNT(*) FILTER (WHERE f(a.x) > 0) FROM a JOIN b ON a.x = b.x"
      })
  void isCalledAboutAsOftenAsOnStock(String sql) throws SQLException {
    Database database =
        Database.forced().withTables(Map.of("a", Inputs.shuffle(2_000), "b", Inputs.shuffle(6)));
    Result expected = run(database.stock(), sql, false);
    int stockCalls = CALLS.get();
    for (Database ours : List.of(database, database.with("faqaiTuning", "chunkRows:300"))) {
      run(ours, sql, true).assertSameAs(expected);
      assertThat(CALLS.get()).isLessThanOrEqualTo(2 * stockCalls);
    }
  }

  private static Result run(Database database, String sql, boolean rewritten) throws SQLException {
    CALLS.set(0);
    try (Connection connection = database.connect()) {
      connection
          .unwrap(CalciteConnection.class)
          .getRootSchema()
          .add("F", ScalarFunctionImpl.create(CostlyFunctionTest.class, "eval"));
      try (Prepared prepared =
          rewritten ? Prepared.rewritten(connection, sql) : Prepared.of(connection, sql)) {
        return prepared.run();
      }
    }
  }
}
