// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * A Calcite connection with tables of rows in memory. Names ignore case and keep their spelling.
 */
public final class Tables {
  private static final String OPTIONS = "caseSensitive=false;unquotedCasing=UNCHANGED";
  private static final long DAY = 86_400_000;

  private final Connection connection = connect("jdbc:faqai:");
  private final Connection stock = connect("jdbc:calcite:");

  private static Connection connect(String url) {
    try {
      return DriverManager.getConnection(url + OPTIONS);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Adds a table whose columns, all nullable, are listed as in "k INTEGER, x DOUBLE". */
  public Tables add(String name, String columns, int size, IntFunction<Object[]> row) {
    RowTable table = new RowTable(columns, IntStream.range(0, size).mapToObj(row).toList());
    Stream.of(connection, stock)
        .forEach(each -> ((CalciteConnection) each).getRootSchema().add(name, table));
    return this;
  }

  public Tables add(String name, String columns, Object[]... rows) {
    return add(name, columns, rows.length, i -> rows[i]);
  }

  /**
   * Adds tables with the same columns, full of ties and NULLs. The column w has the floating values
   * that are no ordinary numbers, and big the ends of its range.
   */
  public Tables addRandom(int size, String... names) {
    for (String name : names) {
      Random random = new Random(name.hashCode() * 7919L);
      add(
          name,
          "id INTEGER, k INTEGER, x INTEGER, n BIGINT, big BIGINT, f DOUBLE, w DOUBLE, r REAL, d"
              + " DECIMAL, e DECIMAL(12,4), dt DATE, ts TIMESTAMP, s VARCHAR, t BOOLEAN, p DOUBLE",
          size,
          id ->
              row(
                  id,
                  pick(random, 0, 1, 2),
                  pick(random, -2, -1, 0, 1, 2, 3),
                  pick(random, -1L, 0L, 1L, 2L, 3L),
                  pick(random, Long.MIN_VALUE, 1L, Long.MAX_VALUE - 1, Long.MAX_VALUE),
                  pick(random, 0.1, 0.2, 0.3, 0.1 + 0.2, 0.5, 1.0, -1.0),
                  pick(random, Double.NaN, 1 / 0.0, -1 / 0.0, 0.0, -0.0, 1.0, 0.5),
                  pick(random, 0.1f, 0.3f, 0.5f, 1f),
                  decimal(pick(random, "0.10", "0.30", "0.50", "1.00", "-1.00")),
                  decimal(pick(random, "0.1000", "0.2000", "0.4999", "1.0000", "2.0000")),
                  pick(random, -1, 0, 1, 2, 31, 40_000),
                  pick(random, 0L, 1000L, DAY / 24, DAY, 2 * DAY, 31 * DAY),
                  pick(random, "", "a", "ab", "B", "b"),
                  pick(random, true, false),
                  (1 + random.nextInt(9)) / 10.0));
    }
    return this;
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... values) {
    return random.nextInt(8) == 0 ? null : values[random.nextInt(values.length)];
  }

  private static BigDecimal decimal(String text) {
    return text == null ? null : new BigDecimal(text);
  }

  /** Adds a schema whose tables are an object's public arrays. */
  public Tables reflect(String name, Object arrays) {
    Stream.of(connection, stock)
        .forEach(
            each ->
                ((CalciteConnection) each).getRootSchema().add(name, new ReflectiveSchema(arrays)));
    return this;
  }

  public static Object[] row(Object... values) {
    return values;
  }

  public Connection connection() {
    return connection;
  }

  /** Returns stock Calcite's rows for a query, by column name. */
  public List<Map<String, Object>> list(String query) throws SQLException {
    List<Map<String, Object>> rows = new ArrayList<>();
    try (Statement statement = stock.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      ResultSetMetaData columns = result.getMetaData();
      while (result.next()) {
        Map<String, Object> row = new LinkedHashMap<>();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
          row.put(columns.getColumnLabel(i), result.getObject(i));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  private static final class RowTable extends AbstractTable implements ScannableTable {
    private final String columns;
    private final List<Object[]> rows;

    RowTable(String columns, List<Object[]> rows) {
      this.columns = columns;
      this.rows = rows;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory factory) {
      RelDataTypeFactory.Builder builder = factory.builder();
      for (String column : columns.split(", ")) {
        int space = column.lastIndexOf(' ');
        String type = column.substring(space + 1);
        builder.add(
            column.substring(0, space),
            switch (type) {
              case "DECIMAL" -> factory.createSqlType(SqlTypeName.DECIMAL, 10, 2);
              case "DECIMAL(12,4)" -> factory.createSqlType(SqlTypeName.DECIMAL, 12, 4);
              default -> factory.createSqlType(SqlTypeName.valueOf(type));
            });
        builder.nullable(true);
      }
      return builder.build();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root) {
      return Linq4j.asEnumerable(rows);
    }
  }
}
