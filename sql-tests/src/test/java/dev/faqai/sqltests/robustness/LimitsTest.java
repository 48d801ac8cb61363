// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Prepared;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries at the stated limits are rewritten; those past them keep their stock plan. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LimitsTest {
  private static final int MOST_TABLES = 40;
  private static final int MOST_OR_TERMS = 1000;

  private final Database database =
      Database.forced().withTable("t", Inputs.shuffle(3)).withTable("u", Inputs.scattered(30, 5));

  /** A rising sequence of n values from three is a multiset, of which there are C(n + 2, 2). */
  private static String risingChain(int tables) {
    return IntStream.range(1, tables)
        .mapToObj(i -> " JOIN t t%d ON t%d.x <= t%d.x".formatted(i, i - 1, i))
        .collect(Collectors.joining("", "SELECT COUNT(*) FROM t t0", ""));
  }

  @ParameterizedTest
  @ValueSource(ints = {12, MOST_TABLES})
  void manyTables(int tables) throws SQLException {
    assertThat(database.queryRewritten(risingChain(tables)).lines())
        .containsExactly(Integer.toString((tables + 2) * (tables + 1) / 2));
  }

  @Test
  void tooManyTables() throws SQLException {
    String sql = risingChain(MOST_TABLES + 1);
    try (Connection ours = database.connect();
        Connection stock = database.stock().connect();
        Prepared actual = Prepared.inWrittenOrder(ours, sql);
        Prepared expected = Prepared.inWrittenOrder(stock, sql)) {
      assertThat(actual.plan()).isEqualTo(expected.plan());
      actual.run().assertSameAs(expected.run());
    }
  }

  /** Nests the terms evenly, since Calcite's validator recurses along a plain chain of ORs. */
  private static String anyOf(int from, int to) {
    int middle = (from + to) / 2;
    return to - from == 1
        ? "a.x + %d < b.x".formatted(from)
        : "(" + anyOf(from, middle) + " OR " + anyOf(middle, to) + ")";
  }

  @Test
  void manyOrTerms() throws SQLException {
    String sql = "SELECT COUNT(*) FROM t a JOIN t b ON " + anyOf(0, 100);
    database.queryRewritten(sql).assertSameAs(database.stock().query(sql));
  }

  @Test
  void tooManyOrTerms() throws SQLException {
    String sql = "SELECT COUNT(*) FROM t a JOIN t b ON " + anyOf(0, MOST_OR_TERMS + 1);
    assertThat(database.explain(sql)).isEqualTo(database.stock().explain(sql));
  }

  /** With the operator below it, the decorrelator's join on a ROW would silently find nothing. */
  @Test
  void joinOnARowValue() throws SQLException {
    String sql =
        "SELECT l.w FROM u a, u b, LATERAL (SELECT MAX(c.p) AS w FROM u c WHERE (a.k, a.p) > (c.k,"
            + " c.p) GROUP BY c.k) l WHERE a.k = b.k AND a.q < b.q";
    assertThat(database.explain(sql)).isEqualTo(database.stock().explain(sql));
  }

  /** Written out as conjunctions, this condition has over a million branches. */
  @Test
  void conjunctionOfManyDisjunctions() throws SQLException {
    String sql =
        IntStream.range(0, 20)
            .mapToObj(
                i ->
                    "(a.p + %d < b.q OR a.r - %d > b.s)"
                        .formatted(i * 1_000_000, (20 - i) * 1_000_000))
            .collect(
                Collectors.joining(" AND ", "SELECT COUNT(*), MIN(b.t) FROM u a JOIN u b ON ", ""));
    database.queryRewritten(sql).assertSameAs(database.stock().query(sql));
  }

  /** Multiplied out, this argument has over a million terms. */
  @Test
  void productOfManySums() throws SQLException {
    String product =
        IntStream.range(0, 20)
            .mapToObj(
                i -> "(CAST(a.k + %d AS DOUBLE) + CAST(b.k + %d AS DOUBLE))".formatted(i, 2 * i))
            .collect(Collectors.joining(" * "));
    String sql = "SELECT SUM(" + product + ") FROM u a JOIN u b ON a.p < b.p";
    database.query(sql).assertSameAs(database.stock().query(sql));
  }
}
