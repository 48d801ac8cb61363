// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.outside;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.Result;
import dev.faqai.sqltests.tpch.Tpch;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The 22 queries of TPC-H, as io.trino.tpch has them, under FORCE and under OFF. */
class TpchTest {
  @Test
  void atATinyScale() throws IOException, SQLException {
    check(0.001);
  }

  @Test
  @Tag("long")
  void atASmallScale() throws IOException, SQLException {
    check(0.01);
  }

  private static void check(double scale) throws IOException, SQLException {
    Database database = Database.forced().withTables(Tpch.tables(scale));
    List<Integer> rewritten = new ArrayList<>();
    List<Integer> empty = new ArrayList<>();
    try (Connection forced = database.connect();
        Connection off = database.with("faqaiMode", "OFF").connect()) {
      for (int number = 1; number <= Tpch.QUERIES; number++) {
        try (Prepared ours = Prepared.inWrittenOrder(forced, Tpch.query(number));
            Prepared stock = Prepared.inWrittenOrder(off, Tpch.query(number))) {
          Result expected = stock.run();
          Result actual = ours.run();
          assertThat(stock.isRewritten()).isFalse();
          assertThat(actual.columns()).as("query %d", number).isEqualTo(expected.columns());
          assertThat(actual.lines()).as("query %d", number).isEqualTo(expected.lines());
          if (ours.isRewritten()) {
            rewritten.add(number);
          }
          if (expected.rows().isEmpty()) {
            empty.add(number);
          }
        }
      }
    }
    System.out.printf(
        "TPC-H at scale %s: the operator fired in %d of %d queries, %s. No rows: %s.%n",
        scale, rewritten.size(), Tpch.QUERIES, rewritten, empty);
    assertThat(rewritten).isNotEmpty();
  }
}
