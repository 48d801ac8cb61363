// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Leaks;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.TestTable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A connection that is closed while a result is half read. */
class ClosingTest {
  private static final Database TABLES =
      Database.auto()
          .withTable(
              "t",
              TestTable.generated(
                  "id, x", 3_000, i -> new Object[] {(int) i, TestTable.draw(i, 0, 3_000)}));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a.id, b.id FROM t a JOIN t b ON a.x BETWEEN b.x AND b.x + 2",
        "SELECT a.id, (SELECT COUNT(*) FROM t b WHERE b.x < a.x) FROM t a",
        "SELECT a.id, b.id, COUNT(*) FROM t a JOIN t b ON a.x BETWEEN b.x AND b.x + 2 GROUP BY"
            + " a.id, b.id"
      })
  void itsTemporaryFilesGoAndItsRowsEndInAnError(String sql, @TempDir Path folder)
      throws Exception {
    Connection connection =
        TABLES.with("faqaiMemory", "100k").with("faqaiTempDirectory", folder).connect();
    ResultSet rows = Prepared.rewritten(connection, sql).statement().executeQuery();
    assertThat(rows.next()).isTrue();
    assertThat(Leaks.filesIn(folder)).isNotEmpty();
    connection.close();
    assertThat(Leaks.filesIn(folder)).isEmpty();
    assertThatThrownBy(() -> SideBySide.lines(rows)).hasStackTraceContaining("temporary file");
  }

  @Test
  void aResultInMemoryCanStillBeReadAsInStock() throws SQLException {
    Connection connection = TABLES.connect();
    ResultSet rows =
        Prepared.rewritten(
                connection, "SELECT a.id, (SELECT COUNT(*) FROM t b WHERE b.x < a.x) FROM t a")
            .statement()
            .executeQuery();
    int count = rows.next() ? 1 : 0;
    connection.close();
    while (rows.next()) {
      count++;
    }
    assertThat(count).isEqualTo(3_000);
  }
}
