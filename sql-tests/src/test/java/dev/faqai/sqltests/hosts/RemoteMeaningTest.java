// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.RemoteDatabase;
import dev.faqai.sqltests.support.SourceMeter;
import dev.faqai.sqltests.support.TestTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables of an HSQLDB, whose times, strings and integers are not Calcite's. */
class RemoteMeaningTest {
  private static RemoteDatabase remote;
  private static SideBySide host;

  @BeforeAll
  static void createTables() throws SQLException {
    remote = RemoteDatabase.hsqldb();
    remote.execute(
        """
        CREATE TABLE many AS (
          SELECT i AS id, CAST(2147483647 - MOD(i, 9) AS INT) AS huge, CAST(MOD(i * 7, 50) AS INT) AS x,
            DATE '2020-01-01' + MOD(i, 40) DAY AS d, CAST(i * 0.25 AS DECIMAL(8, 2)) AS price,
            CAST('2020-01-01 00:00:00.000' || (100 + MOD(i, 800)) AS TIMESTAMP(6)) AS ts,
            CAST('a' || SPACE(MOD(i, 2)) AS VARCHAR(10)) AS s,
            CAST(CASE MOD(i, 3) WHEN 0 THEN 'a' WHEN 1 THEN 'B' ELSE 'A' END AS VARCHAR(10)) AS ci
          FROM UNNEST(SEQUENCE_ARRAY(1, 1010, 1)) t(i)) WITH DATA
        """);
    remote.execute("CREATE TABLE a AS (SELECT * FROM many WHERE id <= 100) WITH DATA");
    for (String table : List.of("many", "a")) {
      remote.execute(
          "ALTER TABLE %s ALTER COLUMN ci SET DATA TYPE VARCHAR(10) COLLATE SQL_TEXT_UCC"
              .formatted(table));
    }
    remote.execute("CREATE TABLE few AS (SELECT id, x FROM a WHERE id < 5) WITH DATA");
    SourceMeter meter = new SourceMeter();
    host =
        new SideBySide(
            Database.auto()
                .withTable(
                    "here",
                    TestTable.parse("id, x, s VARCHAR", "1, 5, 'b' ; 2, 30, 'A' ; 3, 9, 'a'")),
            root -> root.add("db", RemoteDatabase.schema("db", meter.watch(remote.dataSource()))),
            meter);
  }

  @AfterAll
  static void dropDatabase() throws SQLException {
    remote.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COUNT(*) FROM db.a p JOIN db.a q ON p.ts < q.ts",
        "p.id, (SELECT COUNT(*) FROM db.a q WHERE q.ts < p.ts) FROM db.a p",
        "p.id, q.id FROM db.a p JOIN db.a q ON p.ci < q.ci",
        "p.id, q.id FROM db.a p JOIN db.a q ON p.s < q.s",
        "p.ci, COUNT(*) FROM db.a p JOIN db.a q ON p.x < q.x GROUP BY p.ci",
        "MIN(q.ci), COUNT(DISTINCT q.ts) FROM db.a p JOIN db.a q ON p.x < q.x",
        "AVG(q.price) FROM db.a p JOIN db.a q ON p.x < q.x",
        "p.ci, q.id FROM db.a p JOIN db.a q ON p.x < q.x ORDER BY p.ci, q.id, p.id LIMIT 5",
        "p.id, p.price / q.id FROM db.a p JOIN db.a q ON p.x > q.id",
        "p.id FROM db.a p JOIN db.a q ON p.x < q.x GROUP BY p.id HAVING SUM(q.huge) > 0",
        "COUNT(*) FROM db.a p JOIN db.a q ON p.x < q.x AND (p.ci = 'b' OR q.id < 5)"
      })
  void whatTheDatabaseMayMeanOtherwiseStaysThere(String query) throws SQLException {
    host.declines("SELECT " + query, "otherwise than Calcite");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COUNT(*), SUM(q.price), MAX(q.d) FROM db.many p JOIN db.a q ON p.x < q.x",
        "p.d, COUNT(q.ci) FROM db.many p LEFT JOIN db.a q ON q.d BETWEEN p.d - INTERVAL '3' DAY AND"
            + " p.d GROUP BY p.d ORDER BY p.d",
        "p.ci, p.ts, (SELECT SUM(q.x) FROM db.a q WHERE q.price < p.price) FROM db.many p",
        "COUNT(*) FROM db.many p JOIN db.a q ON p.x < q.x WHERE p.s = 'a' AND q.ci < 'C'",
        "COUNT(*) FROM db.many p JOIN db.a q ON p.huge < q.huge + 5",
        "p.id, COUNT(q.id) FROM db.many p LEFT JOIN db.a q ON q.x = p.x AND q.ts >= p.ts - INTERVAL"
            + " '30' DAY GROUP BY p.id",
        "SUM(q.x - p.x) FROM db.many p, db.a q WHERE ABS(p.huge + q.huge) > p.x",
        "COUNT(*) FROM db.many p WHERE NOT EXISTS (SELECT 1 FROM db.a q WHERE q.x < p.x AND q.d <"
            + " p.d)"
      })
  void exactComparisonsOfLargeTablesAreTaken(String query) throws SQLException {
    host.rewrites("SELECT " + query);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COUNT(*) FROM db.many p JOIN db.few q ON p.x < q.x",
        "COUNT(*) FROM db.a p JOIN db.a q ON p.x < q.x",
        "COUNT(*) FROM db.many p JOIN db.a q ON p.x < q.x WHERE p.id = 7",
        "p.id, q.id FROM db.many p JOIN db.few q ON p.x < q.x AND SUBSTRING(p.ci, 1, 1) = 'b'"
      })
  void aSmallSideStaysThere(String query) throws SQLException {
    host.declines("SELECT " + query, "sooner than they could be fetched");
  }

  @Test
  void soDoesAJoinThatCalciteRemoves() throws SQLException {
    host.declines(
        "SELECT q.id, SOME(p.id < q.x), SUM(q.price) FROM db.many p LEFT JOIN db.a q"
            + " ON p.x < q.x AND q.price < q.price GROUP BY q.id",
        "needs no join");
  }

  @Test
  void soDoesALookupByAParameter() throws SQLException {
    String sql = "SELECT COUNT(*) FROM db.many p JOIN db.a q ON p.x < q.x WHERE p.id %s ?";
    host.declines(sql.formatted("="), "sooner than they could be fetched", 7);
    host.rewrites(sql.formatted(">"), 7);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COUNT(*) FROM db.a p JOIN db.a q ON p.ts = q.ts JOIN here h ON h.x < q.x",
        "COUNT(*) FROM here h JOIN db.a p ON h.x < p.x WHERE SUBSTRING(p.ci, 1, 1) = 'b'",
        "h.id, (SELECT COUNT(*) FROM db.a p WHERE p.x < h.x AND p.ci = 'b') FROM here h",
        "COUNT(*) FROM here h JOIN db.a p ON h.x < p.x + 1 AND h.s < p.ci"
      })
  void theDatabaseKeepsItsPartOfAJoinWithOtherTables(String query) throws SQLException {
    host.rewritesAndReadsNoMore("SELECT " + query);
  }

  @Test
  void aPartThatCalciteMaySendThereIsNotTaken() throws SQLException {
    host.declines(
        "SELECT COUNT(*) FROM here h JOIN db.a p ON h.x < p.x JOIN db.a q ON p.ts < q.ts",
        "relates tables of one database");
    host.declines(
        "SELECT COUNT(*) FROM here h, db.a p WHERE h.x < p.x AND UPPER(p.ci) = h.s",
        "a database would not evaluate");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO db.sink SELECT p.id, q.id FROM db.a p JOIN db.a q ON p.x > q.id",
        "INSERT INTO db.sink SELECT p.id, (SELECT COUNT(*) FROM db.a q WHERE q.x < p.x) FROM db.a"
            + " p",
        "INSERT INTO db.sink SELECT /*+ FAQAI */ p.x, COUNT(*) FROM db.a p JOIN db.a q ON p.x < q.x"
            + " GROUP BY p.x",
        "MERGE INTO db.sink s USING db.few f ON f.x > s.q WHEN MATCHED THEN UPDATE SET q = 1"
            + " WHEN NOT MATCHED THEN INSERT (p, q) VALUES (9, 9)"
      })
  void aWriteToTheDatabaseStaysThere(String sql) throws SQLException {
    List<List<String>> written = new ArrayList<>();
    for (Database side : List.of(host.database().stock(), host.database())) {
      remote.execute("DROP TABLE IF EXISTS sink");
      remote.execute("CREATE TABLE sink(p INT, q INT)");
      remote.execute("INSERT INTO sink VALUES (1, 2)");
      try (Connection connection = host.connect(side);
          Prepared prepared = Prepared.of(connection, sql)) {
        assertThat(prepared.isRewritten()).isFalse();
        assertThat(prepared.update()).isPositive();
      }
      written.add(remote.query("SELECT * FROM sink ORDER BY p, q").lines());
    }
    assertThat(written.get(1)).isEqualTo(written.get(0));
    assertThat(host.reasons(sql)).anyMatch(reason -> reason.contains("writes to a JDBC table"));
  }
}
