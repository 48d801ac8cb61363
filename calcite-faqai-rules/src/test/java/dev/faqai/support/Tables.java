// SPDX-License-Identifier: Apache-2.0
package dev.faqai.support;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.util.ImmutableBitSet;

/** Small tables a, b and c, full of ties and NULLs, for Calcite and for DuckDB. */
public final class Tables {
  private static final List<String> NAMES = List.of("a", "b", "c");
  private static final long HOUR = 3_600_000;

  private final Map<String, List<Object[]>> rows = new LinkedHashMap<>();

  /** The interval from x to y is often empty or reversed. */
  public Tables(long seed, int rowCount) {
    Random random = new Random(seed);
    for (String name : NAMES) {
      List<Object[]> table = new ArrayList<>();
      for (int id = 0; id < rowCount; id++) {
        Object[] row = {
          id,
          random.nextInt(3),
          random.nextInt(10) - 2,
          random.nextInt(10),
          random.nextInt(21) - 8,
          (long) random.nextInt(10),
          BigDecimal.valueOf(random.nextInt(20) * 50L, 2),
          random.nextInt(12) * HOUR,
          List.of("", "a", "ab", "b", "it's").get(random.nextInt(5)),
          random.nextInt(16) / 2.0
        };
        for (int field = 1; field < row.length; field++) {
          row[field] = random.nextInt(6) == 0 ? null : row[field];
        }
        table.add(row);
      }
      rows.put(name, table);
    }
  }

  public SchemaPlus addTo(SchemaPlus schema) {
    rows.forEach((name, table) -> schema.add(name, new RowTable(table, table.size())));
    return schema;
  }

  /** Returns a schema whose statistics claim a number of rows. */
  public SchemaPlus claiming(double rowCount) {
    SchemaPlus schema = Frameworks.createRootSchema(false);
    rows.forEach((name, table) -> schema.add(name, new RowTable(table, rowCount)));
    return schema;
  }

  public SchemaPlus schema() {
    return addTo(Frameworks.createRootSchema(false));
  }

  /** Opens a connection, such as {@code jdbc:faqai:faqaiMode=OFF}, that has the tables. */
  public Connection connect(String url) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("caseSensitive", "false");
    Connection connection = DriverManager.getConnection(url, properties);
    addTo(connection.unwrap(CalciteConnection.class).getRootSchema());
    return connection;
  }

  public Connection duckDb() throws SQLException {
    return duckDb("jdbc:duckdb:");
  }

  public Connection duckDb(String url) throws SQLException {
    Connection connection = DriverManager.getConnection(url);
    try (Statement statement = connection.createStatement()) {
      statement.execute("SET threads = 1");
      for (String name : NAMES) {
        statement.execute(
            "CREATE TABLE "
                + name
                + "(id INT, k INT, x INT, y INT, v INT, n BIGINT, d DECIMAL(8, 2), ts TIMESTAMP,"
                + " s VARCHAR, f DOUBLE)");
        try (PreparedStatement insert =
            connection.prepareStatement(
                "INSERT INTO "
                    + name
                    + " VALUES (?, ?, ?, ?, ?, ?, ?, epoch_ms(?::BIGINT), ?, ?)")) {
          for (Object[] row : rows.get(name)) {
            for (int field = 0; field < row.length; field++) {
              insert.setObject(field + 1, row[field]);
            }
            insert.execute();
          }
        }
      }
    }
    return connection;
  }

  /** Generated code needs it to be public. */
  public static final class RowTable extends AbstractTable implements ScannableTable {
    private final List<Object[]> rows;
    private final double rowCount;

    RowTable(List<Object[]> rows, double rowCount) {
      this.rows = rows;
      this.rowCount = rowCount;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory typeFactory) {
      RelDataTypeFactory.Builder type = typeFactory.builder().add("id", SqlTypeName.INTEGER);
      List.of("k", "x", "y", "v")
          .forEach(name -> type.add(name, SqlTypeName.INTEGER).nullable(true));
      type.add("n", SqlTypeName.BIGINT).nullable(true);
      type.add("d", SqlTypeName.DECIMAL, 8, 2).nullable(true);
      type.add("ts", SqlTypeName.TIMESTAMP).nullable(true);
      type.add("s", SqlTypeName.VARCHAR).nullable(true);
      type.add("f", SqlTypeName.DOUBLE).nullable(true);
      return type.build();
    }

    @Override
    public Statistic getStatistic() {
      return Statistics.of(rowCount, List.of(ImmutableBitSet.of(0)));
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root) {
      return Linq4j.asEnumerable(rows);
    }
  }
}
