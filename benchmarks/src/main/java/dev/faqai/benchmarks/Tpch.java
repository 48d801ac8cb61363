// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import com.google.common.io.Resources;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.type.SqlTypeName;
import org.checkerframework.checker.nullness.qual.Nullable;

/** TPC-H, with the generator and the query texts of io.trino.tpch. Its size counts orders. */
final class Tpch {
  private static final int QUERIES = 22;
  private static final long DEFAULT_ORDERS = 3_000;

  /** The generator's own pool of comments takes 300 MB and several seconds. */
  private static final int TEXT_POOL_BYTES = 1 << 20;

  private Tpch() {}

  static List<Workload> workloads() throws IOException {
    List<Workload> workloads = new ArrayList<>();
    for (int number = 1; number <= QUERIES; number++) {
      workloads.add(
          new Workload(
              "tpch/q" + number,
              DEFAULT_ORDERS,
              Long.MAX_VALUE,
              Set.of(Engine.STOCK),
              (orders, duckDb) -> tables((double) orders / OrderGenerator.SCALE_BASE),
              query(number),
              null));
    }
    return workloads;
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

  private static Map<String, Table> tables(double scale) {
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

  private static <E extends TpchEntity> Map.Entry<String, Table> table(
      TpchTable<E> table, Iterable<E> entities) {
    List<RowTable.Column> columns =
        table.getColumns().stream()
            .map(column -> new RowTable.Column(column.getColumnName(), type(column), 12, 2))
            .toList();
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (E entity : entities) {
      rows.add(table.getColumns().stream().map(column -> value(column, entity)).toArray());
    }
    return Map.entry(table.getTableName(), new RowTable(columns, rows));
  }

  private static SqlTypeName type(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case INTEGER -> SqlTypeName.INTEGER;
      case IDENTIFIER -> SqlTypeName.BIGINT;
      case DATE -> SqlTypeName.DATE;
      case DOUBLE -> SqlTypeName.DECIMAL;
      case VARCHAR -> SqlTypeName.VARCHAR;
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
