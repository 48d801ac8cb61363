// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.reflect.Reflection;
import dev.faqai.apps.Tables;
import dev.faqai.planner.query.Plans;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.exec.FaqAiException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Sort;
import org.junit.jupiter.api.Test;

class QueryReaderTest {
  private final QueryReader reader = new QueryReader(new Tables().addRandom(5, "a").connection());

  QueryReaderTest() throws SQLException {}

  @Test
  void aPlanHasTheQuerysOwnColumnsAndNoOrder() throws SQLException {
    RelNode plan = reader.parse("SELECT x AS Left_X, k FROM a ORDER BY n");
    assertThat(plan.getRowType().getFieldNames()).containsExactly("Left_X", "k");
    assertThat(Plans.nodes(plan)).noneMatch(Sort.class::isInstance);
  }

  @Test
  void anOrderWithALimitStillChoosesTheRows() throws SQLException {
    Chunk chunk = reader.load(reader.parse("SELECT id + 10 FROM a ORDER BY id DESC LIMIT 1"));
    assertThat(chunk.size()).isOne();
    assertThat(chunk.columns()).extracting(column -> column.get(0)).containsExactly(14);
  }

  @Test
  void valuesAreLoadedAsCalciteHoldsThemAndOthersAsText() throws SQLException {
    Chunk chunk =
        reader.load(
            reader.parse(
                "SELECT TRUE, CAST(2 AS SMALLINT), 1.50, CAST(0.1 AS REAL), 'a', DATE '1970-01-03',"
                    + " TIME '00:00:01', TIMESTAMP '1969-12-31 23:59:59', INTERVAL '1' YEAR,"
                    + " INTERVAL '1' MINUTE, CAST(NULL AS INTEGER), ARRAY[1, 2] FROM a"));
    assertThat(chunk.columns())
        .extracting(column -> column.get(0))
        .containsExactly(
            true,
            (short) 2,
            new BigDecimal("1.50"),
            0.1f,
            "a",
            2,
            1000,
            -1000L,
            12,
            60_000L,
            null,
            "[1, 2]");
  }

  @Test
  void parametersAndInvalidQueriesAreRefused() {
    assertThatThrownBy(() -> reader.parse("SELECT x FROM a WHERE k = ?"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("has parameters");
    assertThatThrownBy(() -> reader.parse("SELECT missing FROM a"))
        .isInstanceOf(SQLException.class);
  }

  @Test
  void anotherDatabasesConnectionIsRefused() {
    Connection other = Reflection.newProxy(Connection.class, (proxy, method, arguments) -> false);
    assertThatThrownBy(() -> new QueryReader(other)).hasMessageContaining("must come from a jdbc:");
  }

  @Test
  void loadedTablesCountAgainstTheConnectionsMemory() throws SQLException {
    Connection connection =
        new Tables().add("t", "x DOUBLE", 50_000, i -> Tables.row(i / 3.0)).connection();
    connection.unwrap(CalciteConnection.class).getProperties().setProperty("faqaiMemory", "100k");
    QueryReader limited = new QueryReader(connection);
    RelNode plan = limited.parse("SELECT x FROM t");
    assertThatThrownBy(() -> limited.load(plan))
        .isInstanceOf(FaqAiException.class)
        .hasMessageContaining("the tables");
  }
}
