// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.outside;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Field;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.Result;
import dev.faqai.sqltests.support.TestTable;
import io.trino.tpch.CustomerGenerator;
import io.trino.tpch.Distributions;
import io.trino.tpch.LineItemGenerator;
import io.trino.tpch.NationGenerator;
import io.trino.tpch.OrderGenerator;
import io.trino.tpch.PartGenerator;
import io.trino.tpch.PartSupplierGenerator;
import io.trino.tpch.RegionGenerator;
import io.trino.tpch.SupplierGenerator;
import io.trino.tpch.TextPool;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The 22 queries of TPC-H, as io.trino.tpch has them, under FORCE and under OFF. */
class TpchTest {
  private static final int QUERIES = 22;

  /** The generator's own pool of comments takes 300 MB and several seconds. */
  private static final int TEXT_POOL_BYTES = 1 << 20;

  @Test
  void atATinyScale() throws IOException, SQLException {
    check(0.001);
  }

  @Test
  @Tag("long")
  void atASmallScale() throws IOException, SQLException {
    check(0.004);
  }

  private static void check(double scale) throws IOException, SQLException {
    Database database = Database.forced().withTables(tables(scale));
    List<Integer> rewritten = new ArrayList<>();
    List<Integer> empty = new ArrayList<>();
    try (Connection forced = database.connect();
        Connection off = database.with("faqaiMode", "OFF").connect()) {
      for (int number = 1; number <= QUERIES; number++) {
        try (Prepared ours = Prepared.inWrittenOrder(forced, query(number));
            Prepared stock = Prepared.inWrittenOrder(off, query(number))) {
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
        scale, rewritten.size(), QUERIES, rewritten, empty);
    assertThat(rewritten).isNotEmpty();
  }

  /** Returns a query, translated from Trino's dialect. */
  private static String query(int number) throws IOException {
    URL text = Resources.getResource("io/trino/tpch/queries/q" + number + ".sql");
    return Resources.toString(text, StandardCharsets.UTF_8)
        .replaceAll("(?m)^--.*", "")
        .replaceAll("(?s)CREATE OR REPLACE VIEW (\\w+) AS(.*?);", "WITH $1 AS ($2)")
        .replaceAll("decimal '(.*?)'", "$1")
        .replaceAll("date\\(('.*?')\\)", "DATE $1")
        .replaceAll("\\bvalue\\b", "\"value\"")
        .replace(";", "");
  }

  private static Map<String, TestTable> tables(double scale) {
    Distributions words = Distributions.getDefaultDistributions();
    TextPool text = new TextPool(TEXT_POOL_BYTES, words);
    return Map.ofEntries(
        table(TpchTable.REGION, new RegionGenerator(words, text)),
        table(TpchTable.NATION, new NationGenerator(words, text)),
        table(TpchTable.PART, new PartGenerator(scale, 1, 1, words, text)),
        table(TpchTable.SUPPLIER, new SupplierGenerator(scale, 1, 1, words, text)),
        table(TpchTable.PART_SUPPLIER, new PartSupplierGenerator(scale, 1, 1, text)),
        table(TpchTable.CUSTOMER, new CustomerGenerator(scale, 1, 1, words, text)),
        table(TpchTable.ORDERS, new OrderGenerator(scale, 1, 1, words, text)),
        table(TpchTable.LINE_ITEM, new LineItemGenerator(scale, 1, 1, words, text)));
  }

  private static <E extends TpchEntity> Map.Entry<String, TestTable> table(
      TpchTable<E> table, Iterable<E> entities) {
    List<Field> fields =
        table.getColumns().stream()
            .map(column -> Field.parse(column.getColumnName() + " " + type(column) + " NOT NULL"))
            .toList();
    List<Object[]> rows = new ArrayList<>();
    for (E entity : entities) {
      rows.add(table.getColumns().stream().map(column -> value(column, entity)).toArray());
    }
    return Map.entry(table.getTableName(), new TestTable(fields, rows));
  }

  private static String type(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case IDENTIFIER -> "BIGINT";
      case DOUBLE -> "DECIMAL(12, 2)";
      case INTEGER, DATE, VARCHAR -> column.getType().getBase().name();
    };
  }

  private static <E extends TpchEntity> Object value(TpchColumn<E> column, E entity) {
    return switch (column.getType().getBase()) {
      case INTEGER -> column.getInteger(entity);
      case IDENTIFIER -> column.getIdentifier(entity);
      case DATE -> column.getDate(entity);
      case DOUBLE -> BigDecimal.valueOf(Math.round(column.getDouble(entity) * 100), 2);
      case VARCHAR -> column.getString(entity);
    };
  }
}
