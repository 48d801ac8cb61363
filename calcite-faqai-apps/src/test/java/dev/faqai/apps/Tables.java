// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps;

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
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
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
        SqlTypeName type = SqlTypeName.valueOf(column.substring(space + 1));
        builder.add(
            column.substring(0, space),
            type == SqlTypeName.DECIMAL
                ? factory.createSqlType(type, 10, 2)
                : factory.createSqlType(type));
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
