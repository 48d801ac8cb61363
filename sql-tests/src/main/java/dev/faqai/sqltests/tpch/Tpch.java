// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.tpch;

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
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.checkerframework.checker.nullness.qual.Nullable;

/** TPC-H, with the generator and the query texts of io.trino.tpch, for tests and benchmarks. */
public final class Tpch {
  public static final int QUERIES = 22;

  /** The generator's own pool of comments takes 300 MB and several seconds. */
  private static final int TEXT_POOL_BYTES = 1 << 20;

  private Tpch() {}

  /** Returns a query, translated from Trino's dialect. */
  public static String query(int number) throws IOException {
    URL text = Resources.getResource("io/trino/tpch/queries/q" + number + ".sql");
    return Resources.toString(text, StandardCharsets.UTF_8)
        .replaceAll("(?m)^--.*", "")
        .replaceAll("(?s)CREATE OR REPLACE VIEW (\\w+) AS(.*?);", "WITH $1 AS ($2)")
        .replaceAll("decimal '(.*?)'", "$1")
        .replaceAll("date\\(('.*?')\\)", "DATE $1")
        .replaceAll("\\bvalue\\b", "\"value\"")
        .replace(";", "");
  }

  /** Returns the tables, by name, at a scale factor. They have no statistics. */
  public static Map<String, Table> tables(double scale) {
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
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (E entity : entities) {
      rows.add(table.getColumns().stream().map(column -> value(column, entity)).toArray());
    }
    return Map.entry(table.getTableName(), new Generated(table, rows));
  }

  private static RelDataType type(RelDataTypeFactory factory, TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case INTEGER -> factory.createSqlType(SqlTypeName.INTEGER);
      case IDENTIFIER -> factory.createSqlType(SqlTypeName.BIGINT);
      case DATE -> factory.createSqlType(SqlTypeName.DATE);
      case DOUBLE -> factory.createSqlType(SqlTypeName.DECIMAL, 12, 2);
      case VARCHAR -> factory.createSqlType(SqlTypeName.VARCHAR);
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

  private static final class Generated extends AbstractTable implements ScannableTable {
    private final TpchTable<?> table;
    private final List<@Nullable Object[]> rows;

    Generated(TpchTable<?> table, List<@Nullable Object[]> rows) {
      this.table = table;
      this.rows = rows;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory factory) {
      RelDataTypeFactory.Builder builder = factory.builder();
      table
          .getColumns()
          .forEach(column -> builder.add(column.getColumnName(), type(factory, column)));
      return builder.build();
    }

    @Override
    public Enumerable<@Nullable Object[]> scan(DataContext root) {
      return Linq4j.asEnumerable(rows);
    }
  }
}
