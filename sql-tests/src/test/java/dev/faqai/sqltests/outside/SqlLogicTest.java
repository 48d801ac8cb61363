// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.outside;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Field;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.TestTable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import net.hydromatic.sqllogictest.OptionsParser;
import net.hydromatic.sqllogictest.SltSqlStatement;
import net.hydromatic.sqllogictest.SltTestFile;
import net.hydromatic.sqllogictest.SqlTestQuery;
import net.hydromatic.sqllogictest.TestStatistics;
import net.hydromatic.sqllogictest.executors.JdbcExecutor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The sqllogictest corpus under FORCE and under OFF, on tables that Calcite itself scans. Stock
 * Calcite fails some of its queries, so the test is that FORCE gives either the corpus's answer or
 * whatever OFF gives.
 */
class SqlLogicTest {
  /** Stock Calcite runs longer lists of tables as products, for hours, and cannot be stopped. */
  private static final Pattern TOO_MANY_TABLES = Pattern.compile("FROM\\s+(t\\d+\\s*,\\s*){4}");

  /** Only a query with a join or a subquery can be rewritten. */
  private static final Pattern MAY_BE_REWRITTEN =
      Pattern.compile("(?s)JOIN|\\(\\s*SELECT|FROM [\\w ]+,");

  private static final OptionsParser.SuppliedOptions OPTIONS = quietOptions();

  /** What can be said of a query. */
  private enum Count {
    RUN,
    REWRITTEN,
    RIGHT_UNDER_FORCE,
    RIGHT_UNDER_OFF,
    /** It has too many tables to run, and the same plan in both modes. */
    SAME_PLAN
  }

  private final Multiset<Count> counts = TreeMultiset.create();
  private final List<String> faults = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "select1, 30",
    "select2, 25",
    "random/aggregates/slt_good_0, 20",
    "random/groupby/slt_good_0, 120"
  })
  void sliceOfTheJoinsAndSubqueries(String file, int stride) throws IOException, SQLException {
    run(file, sql -> MAY_BE_REWRITTEN.matcher(sql).find(), stride);
    assertThat(counts.count(Count.REWRITTEN)).isPositive();
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({
    "select1, 1",
    "select2, 1",
    "select3, 1",
    "select4, 1",
    "select5, 1",
    "random/aggregates/slt_good_0, 5",
    "random/groupby/slt_good_0, 5"
  })
  void allKindsOfQuery(String file, int stride) throws IOException, SQLException {
    run(file, sql -> true, stride);
  }

  private static OptionsParser.SuppliedOptions quietOptions() {
    PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
    return new OptionsParser(false, nowhere, nowhere).getOptions();
  }

  private void run(String name, Predicate<String> wanted, int stride)
      throws IOException, SQLException {
    SltTestFile file = new SltTestFile("test/" + name + ".test");
    file.parse(OPTIONS);
    List<SqlTestQuery> queries =
        Lists.newArrayList(Iterables.filter(file.fileContents, SqlTestQuery.class)).stream()
            .filter(query -> wanted.test(query.getQuery()))
            .toList();
    Database database = Database.forced().with("conformance", "LENIENT").withTables(tables(file));
    try (Connection forced = database.connect();
        Connection off = database.with("faqaiMode", "OFF").connect()) {
      for (int i = 0; i < queries.size(); i += stride) {
        check(queries.get(i), forced, off);
      }
    }
    System.out.println("sqllogictest " + name + ": " + counts);
    assertThat(faults).isEmpty();
    assertThat(counts.count(Count.RIGHT_UNDER_FORCE)).isGreaterThan(counts.count(Count.RUN) / 2);
  }

  /** Has HSQLDB run a file's statements, which all precede its queries, and copies the tables. */
  private static Map<String, TestTable> tables(SltTestFile file) throws SQLException {
    Map<String, TestTable> tables = new HashMap<>();
    try (Connection hsqldb = DriverManager.getConnection("jdbc:hsqldb:mem:slt;shutdown=true");
        Statement statement = hsqldb.createStatement()) {
      for (SltSqlStatement setup : Iterables.filter(file.fileContents, SltSqlStatement.class)) {
        statement.execute(setup.statement);
      }
      try (ResultSet names = hsqldb.getMetaData().getTables(null, "PUBLIC", "%", null)) {
        while (names.next()) {
          String name = names.getString("TABLE_NAME");
          try (ResultSet rows = statement.executeQuery("SELECT * FROM " + name)) {
            tables.put(name, copy(rows));
          }
        }
      }
    }
    return tables;
  }

  private static TestTable copy(ResultSet result) throws SQLException {
    ResultSetMetaData meta = result.getMetaData();
    List<Field> fields = new ArrayList<>();
    for (int i = 1; i <= meta.getColumnCount(); i++) {
      fields.add(Field.parse(meta.getColumnName(i) + " " + meta.getColumnTypeName(i)));
    }
    List<Object[]> rows = new ArrayList<>();
    while (result.next()) {
      Object[] row = new Object[fields.size()];
      for (int i = 0; i < row.length; i++) {
        row[i] = result.getObject(i + 1);
      }
      rows.add(row);
    }
    return new TestTable(fields, rows);
  }

  private void check(SqlTestQuery query, Connection forced, Connection off) throws SQLException {
    String sql = query.getQuery();
    if (TOO_MANY_TABLES.matcher(sql).find()) {
      assertThat(Prepared.explainInWrittenOrder(forced, sql))
          .isEqualTo(Prepared.explainInWrittenOrder(off, sql));
      counts.add(Count.SAME_PLAN);
      return;
    }
    Answer ours = Answer.of(forced, query);
    Answer stock = Answer.of(off, query);
    counts.add(Count.RUN);
    counts.add(Count.REWRITTEN, ours.rewritten() ? 1 : 0);
    counts.add(Count.RIGHT_UNDER_FORCE, ours.right() ? 1 : 0);
    counts.add(Count.RIGHT_UNDER_OFF, stock.right() ? 1 : 0);
    if (stock.rewritten()
        || (!ours.right() && (stock.right() || !ours.text().equals(stock.text())))) {
      faults.add(sql + "\nFORCE: " + ours + "\nOFF: " + stock + "\n");
    }
  }

  /**
   * One mode's answer.
   *
   * @param right whether it is the corpus's
   * @param text the sorted rows, or the class of the error
   */
  private record Answer(boolean rewritten, boolean right, String text) {
    static Answer of(Connection connection, SqlTestQuery query) {
      try (Prepared prepared = Prepared.inWrittenOrder(connection, query.getQuery());
          ResultSet rows = prepared.statement().executeQuery()) {
        TestStatistics statistics = new TestStatistics(false, 0);
        new JdbcExecutor(OPTIONS, "", "", "") {}.validate(
            query, rows, query.outputDescription, statistics);
        boolean right = statistics.getFailedTestCount() == 0;
        String text = right ? "" : prepared.run().lines().stream().sorted().toList().toString();
        return new Answer(prepared.isRewritten(), right, text);
      } catch (Exception | AssertionError | LinkageError e) {
        return new Answer(false, false, Throwables.getRootCause(e).getClass().getName());
      }
    }
  }
}
