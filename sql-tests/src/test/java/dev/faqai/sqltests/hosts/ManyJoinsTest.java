// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.TestTable;
import java.sql.SQLException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Long chains of outer joins, whose recognition would not end if it were exponential. */
class ManyJoinsTest {
  private static final SideBySide HOST =
      new SideBySide(
          Database.auto()
              .withTable(
                  "t",
                  TestTable.generated(
                      "id, k, x", 5, i -> new Object[] {(int) i, (int) i, (int) i})));

  private static String chain(int length, String join) {
    return IntStream.rangeClosed(1, length)
        .mapToObj(i -> join.formatted(i, i - 1))
        .collect(Collectors.joining(" ", "SELECT COUNT(*) FROM t t0 ", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"p.k", "p.k + 0 * q.id"})
  void sidesThatMustBeClosedAreDecidedOnce(String key) throws SQLException {
    String side = "(SELECT " + key + " AS k, q.x FROM t p JOIN t q ON p.id = q.id)";
    String sql =
        chain(18, "RIGHT JOIN " + side + " t%1$d ON t%1$d.k = t%2$d.k AND t%1$d.x = t%2$d.x");
    // Each of the five rows meets itself all along the chain.
    assertThat(HOST.database().queryRewritten(sql).lines()).containsExactly("5");
  }

  @Test
  void tooManyBranchesAreRewrittenInParts() throws SQLException {
    String sql =
        chain(
            6,
            "LEFT JOIN t t%1$d ON t%1$d.k = t0.k AND (t%1$d.x <= t0.x OR t%1$d.id <> t0.x OR"
                + " t%1$d.id > t0.id)");
    HOST.rewrites(sql);
    assertThat(HOST.reasons(sql)).anyMatch(reason -> reason.contains("512 branches"));
  }
}
