// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMultiset;
import dev.faqai.apps.NestedLoops;
import dev.faqai.apps.Tables;
import dev.faqai.runtime.exec.Execution;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The loaded joins, listed by nested loops, have the rows that stock Calcite gives. */
public class LoadedJoinTest {
  private static final Tables TABLES =
      new Tables()
          .addRandom(20, "a", "b")
          .addRandom(9, "c")
          .addRandom(0, "z")
          .reflect("j", new Diary());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "TRUE",
        "FALSE",
        "a.x > 0 AND b.s = 'a'",
        "a.k = b.k AND a.x < b.x",
        "a.k = b.k AND a.x = b.k",
        "a.x <> b.x",
        "a.k <> b.k AND a.s <> b.s",
        "a.x < b.x OR a.k = b.k",
        "a.x > 1 OR b.x > 1",
        "a.x < b.x OR b.x IS NULL",
        "a.t OR a.x <= b.x",
        "NOT (a.x < b.x AND a.k >= b.k)",
        "(a.x < b.x) IS NOT TRUE",
        "(a.x < b.x) IS NULL",
        "(a.x < b.x) = (a.k < b.k)",
        "(a.x < b.x) = a.t",
        "a.x NOT BETWEEN b.k AND b.x",
        "a.x IN (b.x, b.k)",
        "a.x + b.x IS NULL",
        "a.x + b.x IN (1, 3)",
        "a.k IS NOT DISTINCT FROM b.k",
        "a.k IS DISTINCT FROM b.k",
        "a.s IS NOT DISTINCT FROM b.s AND a.x <= b.x",
        "CASE WHEN a.x < b.x THEN a.k ELSE b.k END > 0",
        "CASE WHEN a.t THEN a.x < b.x ELSE a.k = b.k END",
        "ABS(a.x - b.x) <= 1",
        "ABS(a.x - b.x) > a.k",
        "ABS(a.f - b.f) < 0.2",
        "COALESCE(a.x, b.x) + b.k < 2",
        "a.x < COALESCE(b.x, 2)",
        "a.x + b.x < 1 + 1",
        "2 * a.x - 3 * b.n >= 1",
        "a.x + b.x - a.x < 2",
        "a.x + b.x - a.x - b.x < 1",
        "a.x + b.x < a.x + b.x",
        "a.f + b.f - a.f <= 0.2e0",
        "a.x + b.x < CAST(NULL AS INTEGER)",
        "a.x * a.k + b.x * b.k < 2",
        "a.x + b.x < CHAR_LENGTH(USER)",
        "a.x < b.n",
        "a.x = b.n",
        "a.big < b.big",
        "a.big = b.big",
        "a.x <= b.f",
        "a.x = b.f",
        "a.r <= b.f",
        "a.r = b.r",
        "a.r + b.r <= 0.4e0",
        "a.r <= b.d",
        "a.f = b.d",
        "a.f + b.f <= 0.3e0",
        "a.f - b.d < b.x",
        "a.w < b.w",
        "a.w >= b.w",
        "a.w <> b.f",
        "a.w < b.w OR a.k = b.k",
        "(a.w < b.w) IS NOT TRUE",
        "a.d <= b.e",
        "a.d = b.e",
        "a.d <> b.e",
        "a.x = b.d",
        "a.d + b.e <= 0.5",
        "a.d * 1.5 - b.e < a.x",
        "a.dt < b.dt",
        "a.dt = b.dt",
        "a.dt <= b.ts",
        "a.dt + INTERVAL '1' MONTH <= b.dt",
        "a.ts BETWEEN b.ts - INTERVAL '1' HOUR AND b.ts + INTERVAL '1' DAY",
        "(a.ts - b.ts) HOUR <= INTERVAL '1' HOUR",
        "(a.dt - b.dt) DAY > INTERVAL '1' DAY",
        "a.x * INTERVAL '1' DAY < b.x * INTERVAL '24' HOUR",
        "a.x * INTERVAL '1' YEAR < b.x * INTERVAL '7' MONTH",
        "CAST(a.ts AS TIME) < CAST(b.ts AS TIME)",
        "a.dt < b.dt AND b.dt < CURRENT_DATE",
        "COALESCE(a.dt, b.dt) < CURRENT_DATE",
        "a.dt < COALESCE(b.dt, CURRENT_DATE)",
        "a.s < b.s",
        "a.s = b.s",
        "UPPER(a.s) >= b.s || 'a'",
        "COALESCE(a.s, b.s) < 'b'",
        "a.t < b.t",
        "a.t = b.t",
      })
  void twoTablesStayApartUnder(String condition) throws SQLException {
    check(2, "SELECT a.id AS i, b.id AS j FROM a, b WHERE " + condition);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.k = b.k AND b.k = c.k",
        "a.x < b.x AND b.x <= c.x AND a.k = c.k",
        "a.x <> b.x AND b.x <> c.x AND a.x <> c.x",
        "a.x + b.x < c.x",
        "a.x + b.n + c.d <= 1.5",
        "a.f + b.f <= c.f",
        "a.f + b.f + c.f > 0.6e0",
        "a.f + b.d - c.x < 0",
        "ABS(a.f - b.f) < c.f",
        "a.x + b.x < c.x OR a.k = c.k",
      })
  void threeTablesStayApartUnder(String condition) throws SQLException {
    check(3, "SELECT a.id AS i, b.id AS j, c.id AS l FROM a, b, c WHERE " + condition);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.s, b.t, a.w, b.e, a.big",
        "1, 0, 2.5, 'text', TRUE, CAST(NULL AS INTEGER), CHAR_LENGTH(USER)",
        "a.x + b.x, a.x - b.n + 3, -(a.d + b.e)",
        "2 * (a.x + b.f), (a.d - b.d) * 0.5, (a.f + b.f) / 4, (a.d + b.d) / 2",
        "CAST(a.x + b.x AS DOUBLE) / 3, CAST(a.x - b.x AS BIGINT)",
        "a.r + b.r",
        "a.w + b.w",
        "a.x + b.x - a.x, (a.x + b.x) * 0",
        "a.x + b.x + CHAR_LENGTH(USER)",
        "a.x > b.x, a.k = b.k",
        "a.w < b.w",
        "a.x > 0 AND b.x > 0",
        "ABS(a.x - b.x)",
        "COALESCE(a.x, b.x, 7), COALESCE(a.s, b.s)",
        "CASE WHEN a.x < b.x THEN 1 ELSE 0 END",
        "CASE WHEN a.x < b.x THEN 1.5e0 ELSE -1 END",
        "CASE WHEN a.x < b.x THEN a.x END + b.k",
        "CASE WHEN a.x < b.x THEN 'less' WHEN a.x = b.x THEN 'equal' END",
        "CASE WHEN a.x < b.x THEN a.d ELSE b.f END",
        "CASE WHEN a.x < b.x THEN a.x * a.k ELSE b.x / 2 END",
        "CASE WHEN a.x < b.x THEN 2 ELSE 3 END * a.k",
        "CAST(a.x < b.x AS VARCHAR)",
        "UPPER(CASE WHEN a.x < b.x THEN a.s ELSE b.s END)",
        "a.x < b.x, a.n < b.n, a.d < b.d",
      })
  void twoTablesStayApartForTheOutputs(String outputs) throws SQLException {
    check(2, "SELECT " + outputs + " FROM a, b WHERE a.id <= b.id");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 | a.x * b.x     | a.k = b.k AND b.x < c.x
          2 | a.x           | a.x * b.x < 2 AND b.k = c.k
          2 | (a.x + b.x) / 2 | a.k = b.k AND b.x <> c.x
          2 | CAST(a.f + b.f AS INTEGER) | a.k = b.k AND b.x < c.x
          2 | a.x           | POSITION(b.s IN c.s) > 0 AND a.x < c.x
          2 | a.x           | a.big / 2 + b.big / 2 + b.big / 2 < 0 AND b.k = c.k
          1 | a.x * c.x     | a.k = b.k AND b.k = c.k
          1 | a.x * b.x * c.x | a.k = b.k AND b.x < c.x
          """)
  void onlyTheTablesOfAnObstacleAreJoinedUnlessThatIsACrossProduct(
      int tables, String output, String condition) throws SQLException {
    check(tables, "SELECT c.id, " + output + " FROM a, b, c WHERE " + condition);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.w + b.w < 1", "a.w + b.f <= a.f", "ABS(a.w - b.w) <= 0.5e0"})
  void aNanInASumFailsItButAnInfinityHasTheTablesJoined(String condition) throws SQLException {
    String query = "SELECT a.id AS i, b.id AS j FROM a, b WHERE " + condition;
    check(1, query);
    check(2, query + " AND (ABS(a.w) > 9) IS NOT TRUE AND (ABS(b.w) > 9) IS NOT TRUE");
  }

  @Test
  void tooManyCasesAreJoinedInstead() throws SQLException {
    check(
        1,
        "SELECT a.x < b.x, a.k < b.k, a.n < b.n, a.d < b.d, a.e < b.e, a.f < b.f, a.s < b.s FROM a,"
            + " b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 | SELECT x, s FROM a WHERE k > 0 ORDER BY n
          2 | SELECT a.x, e.k FROM a, a e WHERE a.x < e.x
          2 | SELECT a.x, z.x + a.f AS y FROM a, z
          2 | SELECT a.x, z.s FROM a, z WHERE a.f + z.f < 1 AND a.d + z.e < 1 AND a.s < z.s
          2 | SELECT a.x < z.x FROM z, a WHERE a.k <> z.k
          2 | SELECT a.x, b.k FROM a, b WHERE a.x + b.x < 1 AND b.x > 100
          2 | SELECT a.x, b.n FROM a LEFT JOIN b ON a.x < b.x JOIN c ON b.k = c.k
          2 | SELECT a.x, g.m FROM a, (SELECT k, MAX(x) AS m FROM b GROUP BY k) g WHERE a.x < g.m
          2 | SELECT a.x, v.y FROM a, (VALUES 1, 2, 2) v (y) WHERE a.x < v.y
          2 | SELECT a.x, e.n FROM a, (SELECT n FROM b ORDER BY id LIMIT 5) e WHERE a.x < e.n
          1 | SELECT a.x, b.n FROM a, b WHERE a.x < b.x AND a.k IN (SELECT x FROM c)
          1 | SELECT a.x, (SELECT MAX(c.x) FROM c WHERE c.k = b.k) FROM a, b WHERE a.x < b.x
          1 | SELECT DISTINCT a.x, b.n FROM a, b WHERE a.x < b.x
          """)
  void whatIsNoInnerJoinIsOneTable(int tables, String query) throws SQLException {
    check(tables, query);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "e.dt < f.dt",
        "e.dt = f.dt",
        "e.dt <> f.dt",
        "e.ts <= f.ts",
        "e.ts = f.ts",
        "e.ts < f.ts + INTERVAL '1' DAY",
        "e.id + f.id < 4",
      })
  void javaDatesAreComparedAsCalcitesOwn(String condition) throws SQLException {
    check(2, "SELECT e.id AS i, f.id AS l FROM j.entries e, j.entries f WHERE " + condition);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 | b.x
          2 | a.x < b.x
          2 | CASE WHEN a.x < b.x THEN 0 ELSE a.k END
          2 | CASE WHEN a.x < b.x THEN 'yes' ELSE 'no' END
          2 | CASE WHEN a.x < b.x THEN 1 ELSE 0 END + 1
          1 | a.x + b.x
          """)
  void aWholeOutputHasOneShare(int tables, String output) throws SQLException {
    assertThat(check(tables, "SELECT " + output + " FROM a, b WHERE a.k = b.k", 0))
        .allMatch(join -> join.outputs().get(0).size() == 1)
        .allMatch(join -> join.outputs().get(0).get(0).coefficient() == 1);
  }

  /**
   * Returns the joins, once their rows, their counts and their number of tables are found right.
   */
  private static List<LoadedJoin> check(int tables, String query, Integer... whole)
      throws SQLException {
    QueryReader reader = new QueryReader(TABLES.connection());
    Execution execution = reader.execution();
    List<LoadedJoin> joins = LoadedJoin.load(reader, reader.parse(query), Set.of(whole));
    List<List<String>> rows = new ArrayList<>();
    for (LoadedJoin join : joins) {
      List<List<String>> own =
          NestedLoops.rows(join.tables()).stream()
              .map(row -> join.outputs().stream().map(shares -> text(sum(shares, row))).toList())
              .toList();
      rows.addAll(own);
      assertThat(join.tables().count(execution)).as(query).isEqualTo(own.size());
      assertThat(join.completeRows(execution).count(execution))
          .as(query)
          .isEqualTo(own.stream().filter(row -> !row.contains("null")).count());
    }
    assertThat(ImmutableMultiset.copyOf(rows))
        .as(query)
        .isEqualTo(
            TABLES.list(query).stream()
                .map(row -> row.values().stream().map(LoadedJoinTest::text).toList())
                .collect(ImmutableMultiset.toImmutableMultiset()));
    joins.forEach(join -> assertThat(join.tables().tables().size()).as(query).isEqualTo(tables));
    return joins;
  }

  private static Object sum(List<LoadedJoin.Share> shares, int[] rows) {
    double sum = 0;
    for (LoadedJoin.Share share : shares) {
      int row = rows[share.table()];
      Object value = share.values().nulls().get(row) ? null : share.get(row);
      if (!(value instanceof Number number)) {
        return value;
      }
      sum += share.coefficient() * number.doubleValue();
    }
    return sum;
  }

  /** Shares add up to an output only but for rounding. */
  private static String text(Object value) {
    Object plain = value instanceof Boolean truth ? (Object) (truth ? 1 : 0) : value;
    return plain instanceof Number number
        ? String.format(Locale.ROOT, "%.5f", number.doubleValue() + 1e-9)
        : String.valueOf(plain);
  }

  /** Generated code needs it to be public. */
  public static final class Diary {
    public final Entry[] entries = {
      new Entry(0, "2020-01-01", "00:00:00"),
      new Entry(1, "2020-01-01", "00:00:00.001"),
      new Entry(2, "2020-01-02", "00:00:00"),
      new Entry(3, "1969-12-31", "23:59:59"),
      new Entry(4, null, null)
    };
  }

  /** A row of the diary. */
  public static final class Entry {
    public final int id;
    public final Date dt;
    public final Timestamp ts;

    Entry(int id, String day, String time) {
      this.id = id;
      dt = day == null ? null : Date.valueOf(day);
      ts = day == null ? null : Timestamp.valueOf(day + " " + time);
    }
  }
}
