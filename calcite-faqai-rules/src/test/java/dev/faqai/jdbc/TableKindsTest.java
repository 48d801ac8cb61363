// SPDX-License-Identifier: Apache-2.0
package dev.faqai.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.support.Rows;
import dev.faqai.table.ColumnVector;
import dev.faqai.table.ColumnarTable;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that do not hold their rows as arrays of Calcite's internal values. */
public class TableKindsTest {
  private static Connection connect(String url, Consumer<SchemaPlus> tables) throws SQLException {
    Connection connection = DriverManager.getConnection(url + "lex=JAVA");
    tables.accept(connection.unwrap(CalciteConnection.class).getRootSchema());
    return connection;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COUNT(*), SUM(q.id) FROM %s p.born < q.born",
        "p.born, COUNT(*) FROM %s p.seen <= q.seen + INTERVAL '1' HOUR GROUP BY p.born",
        "p.id, q.born, q.seen, q.wakes FROM %s p.wakes < q.wakes",
        "p.seen, COUNT(q.born) FROM %s p.born = q.born AND p.id < q.id GROUP BY p.seen",
        "COUNT(*) FROM %s p.id < q.id AND q.born > DATE '2001-01-02'"
      })
  void aReflectiveSchemaWithJavaDates(String query) throws SQLException {
    String sql = "SELECT " + query.formatted("s.people p JOIN s.people q ON");
    Consumer<SchemaPlus> tables = root -> root.add("s", new ReflectiveSchema(new People()));
    try (Connection ours = connect("jdbc:faqai:faqaiMode=FORCE;", tables);
        Connection stock = connect("jdbc:calcite:", tables)) {
      assertThat(Rows.plan(ours, sql)).contains("EnumerableFaqAi");
      assertThat(Rows.of(ours, sql)).isNotEmpty().isEqualTo(Rows.of(stock, sql));
    }
  }

  @Test
  void aColumnarTableHandsOverOnlyTheColumnsThatAreRead() throws SQLException {
    String sql =
        "SELECT p.name, COUNT(*), SUM(q.price), MAX(q.weight) FROM t p JOIN t q ON p.born < q.born"
            + " GROUP BY p.name";
    Columns table = new Columns();
    try (Connection ours = connect("jdbc:faqai:", root -> root.add("t", table));
        Connection stock = connect("jdbc:calcite:", root -> root.add("t", new Columns()))) {
      assertThat(Rows.of(ours, sql)).isNotEmpty().isEqualTo(Rows.of(stock, sql));
      assertThat(table.scans).isZero();
      assertThat(table.fieldsRead).containsExactly(0, 1, 2, 3);

      String filtered = sql.replace("GROUP", "WHERE q.unread > 1 GROUP");
      assertThat(Rows.of(ours, filtered)).isNotEmpty().isEqualTo(Rows.of(stock, filtered));
    }
  }

  /** A reflective schema. */
  public static final class People {
    public final Person[] people =
        IntStream.range(0, 9).mapToObj(Person::new).toArray(Person[]::new);
  }

  /** A row with ties and NULLs. */
  public static final class Person {
    public final int id;
    public final Date born;
    public final Time wakes;
    public final Timestamp seen;

    Person(int id) {
      this.id = id;
      born = id == 4 ? null : Date.valueOf("2001-01-0" + (1 + id % 3));
      wakes = id == 5 ? null : Time.valueOf("0" + id % 4 + ":30:00");
      seen = id == 6 ? null : Timestamp.valueOf("2025-03-01 0" + id % 5 + ":00:00");
    }
  }

  /** The same four rows, as columns and as rows. */
  public static final class Columns extends AbstractTable implements ColumnarTable, ScannableTable {
    private final Set<Integer> fieldsRead = new TreeSet<>();
    private int scans;

    @Override
    public RelDataType getRowType(RelDataTypeFactory typeFactory) {
      RelDataTypeFactory.Builder type = typeFactory.builder();
      type.add("born", SqlTypeName.DATE).nullable(true);
      type.add("name", SqlTypeName.VARCHAR).nullable(true);
      type.add("price", SqlTypeName.DECIMAL, 6, 2);
      type.add("weight", SqlTypeName.DOUBLE);
      return type.add("unread", SqlTypeName.INTEGER).build();
    }

    @Override
    public List<ColumnVector> columns(List<Integer> fields) {
      fieldsRead.addAll(fields);
      List<ColumnVector> all =
          List.of(
              new ColumnVector.Longs(new long[] {3, 1, 0, 2}, BitSet.valueOf(new long[] {0b100})),
              new ColumnVector.Strings(new int[] {0, -1, 1, 1}, new String[] {"x", "y"}),
              new ColumnVector.Longs(new long[] {150, 225, 5, 1000}, new BitSet()),
              new ColumnVector.Doubles(new double[] {0.5, 1.5, 9, 2.5}, new BitSet()),
              new ColumnVector.Boxed(new Object[] {1, 2, 3, 4}));
      return fields.stream().map(all::get).toList();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root) {
      scans++;
      return Linq4j.asEnumerable(
          new Object[][] {
            {3, "x", new BigDecimal("1.50"), 0.5, 1},
            {1, null, new BigDecimal("2.25"), 1.5, 2},
            {null, "y", new BigDecimal("0.05"), 9.0, 3},
            {2, "y", new BigDecimal("10.00"), 2.5, 4}
          });
    }
  }
}
