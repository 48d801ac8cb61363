// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Field;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.SourceMeter;
import dev.faqai.sqltests.support.TestTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.StreamableTable;
import org.apache.calcite.schema.Table;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream's first rows come before it ends. */
class StreamTest {
  private static final int LENGTH = 10_000;

  private final SourceMeter meter = new SourceMeter();

  /** It ends, so that a plan that reads it all fails by the count. */
  private final class Orders extends TestTable implements StreamableTable {
    Orders() {
      super(
          Field.parseAll("id INTEGER NOT NULL, units INTEGER NOT NULL"),
          () -> IntStream.range(0, LENGTH).mapToObj(i -> new Object[] {i, i % 10}).iterator());
    }

    @Override
    public Statistic getStatistic() {
      return Statistics.of(100d, List.of(), RelCollations.createSingleton(0));
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root) {
      return meter.watch(super.scan(root), this);
    }

    @Override
    public Table stream() {
      return this;
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "STREAM o.id, t.lo FROM orders o JOIN tiers t ON o.units BETWEEN t.lo AND t.hi",
        "STREAM o.id, t.lo FROM orders o JOIN tiers t ON o.units > t.lo AND o.id > t.hi",
        "/*+ FAQAI */ STREAM o.id, t.lo FROM orders o JOIN tiers t ON o.units < t.hi",
        "STREAM o.id, t.n FROM orders o JOIN (SELECT a.lo, b.hi AS n FROM tiers a JOIN tiers b ON"
            + " a.lo < b.hi) t ON o.units > t.lo"
      })
  void aJoinWithAStreamKeepsItsStockPlan(String query) throws SQLException {
    Database ours =
        Database.auto()
            .withTable("orders", new Orders())
            .withTable(
                "tiers",
                TestTable.parse("lo INTEGER NOT NULL, hi INTEGER NOT NULL", "0, 4 ; 5, 9"));
    String sql = "SELECT " + query;
    List<String> expected = firstRows(ours.stock(), sql);
    long readByStock = meter.usage().rows();
    assertThat(firstRows(ours, sql)).hasSize(3).isEqualTo(expected);
    assertThat(meter.usage().rows()).isEqualTo(readByStock).isLessThan(LENGTH);
    assertThat(ours.explain(sql)).doesNotContain(Prepared.OPERATOR);
    assertThat(new SideBySide(ours).reasons(sql)).anyMatch(reason -> reason.contains("a stream"));
  }

  private List<String> firstRows(Database database, String sql) throws SQLException {
    meter.reset();
    try (Connection connection = database.connect();
        Statement statement = connection.createStatement()) {
      statement.setMaxRows(3);
      return SideBySide.lines(statement.executeQuery(sql));
    }
  }
}
