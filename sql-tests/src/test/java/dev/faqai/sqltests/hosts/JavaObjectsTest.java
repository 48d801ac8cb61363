// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.TestTable;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables whose values are not Calcite's own: a reflective schema, and loosely filled rows. */
public class JavaObjectsTest {
  private static final SideBySide HOST =
      new SideBySide(Database.auto(), root -> root.add("s", new ReflectiveSchema(new Shop())));

  /** A reflective schema. */
  public static final class Shop {
    public final Item[] t = IntStream.range(0, 8).mapToObj(Item::new).toArray(Item[]::new);
  }

  /** A row with ties and NULLs, and with more digits than its SQL types have. */
  public static final class Item {
    public final int id;
    public final BigDecimal price;
    public final Date d;
    public final Time wakes;
    public final Timestamp ts;
    public final char letter;
    public final byte[] bytes;
    public final Thread.State state;

    Item(int id) {
      this.id = id;
      price = BigDecimal.valueOf(150 + 75L * (id % 5), 2 + id % 2);
      d = id == 4 ? null : Date.valueOf("2020-01-0" + (1 + id % 3));
      wakes = Time.valueOf("0" + id % 4 + ":30:00");
      ts = id == 6 ? null : Timestamp.valueOf("2020-01-01 00:00:00.00" + id % 3 + "00" + id % 2);
      letter = (char) ('a' + id % 3);
      bytes = new byte[] {(byte) (id % 2)};
      state = Thread.State.values()[id % 2];
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT AVG(b.price) FROM s.t a JOIN s.t b ON a.id = b.id",
        "SELECT VAR_POP(b.price), STDDEV_SAMP(b.price), COVAR_POP(a.price, b.price) FROM s.t a JOIN"
            + " s.t b ON a.id <= b.id",
        "SELECT a.id, (SELECT AVG(b.price) FROM s.t b WHERE b.id <= a.id) FROM s.t a",
        "SELECT AVG(DISTINCT b.price) FROM s.t a JOIN s.t b ON a.id <= b.id",
        "SELECT a.id, SUM(a.price * b.price), MAX(a.price + b.price), AVG(b.price) FILTER (WHERE"
            + " b.id > 2) FROM s.t a LEFT JOIN s.t b ON a.price < b.price GROUP BY a.id",
        "SELECT REGR_SXX(a.price, b.price), SUM(DISTINCT b.price) FROM s.t a JOIN s.t b ON a.id <"
            + " b.id",
        "SELECT a.id, (SELECT COALESCE(SUM(b.price), 0) FROM s.t b WHERE b.id < a.id) FROM s.t a"
      })
  void aDecimalWithoutAScaleKeepsItsDigits(String sql) throws SQLException {
    HOST.rewrites(sql);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MAX(CASE WHEN a.id = 1 THEN a.d END) FROM s.t a JOIN s.t b ON a.id = b.id",
        "MAX(COALESCE(a.d, b.d)) FROM s.t a JOIN s.t b ON a.id < b.id",
        "COALESCE(b.d, a.d), COUNT(*) FROM s.t a LEFT JOIN s.t b ON a.id < b.id GROUP BY"
            + " COALESCE(b.d, a.d)",
        "MIN(COALESCE(b.d, DATE '2019-01-01')) FROM s.t a JOIN s.t b ON a.id < b.id",
        "COUNT(*) FROM s.t a JOIN s.t b ON COALESCE(a.d, b.d) < b.d + INTERVAL '1' DAY",
        "COUNT(*) FROM s.t a JOIN s.t b ON TIMESTAMPDIFF(DAY, a.d, b.d) > 0 AND a.wakes <> b.wakes",
        "a.id, b.ts FROM s.t a JOIN s.t b ON a.ts < b.ts",
        "a.ts, COUNT(DISTINCT b.ts), MAX(b.ts) FROM s.t a JOIN s.t b ON a.id < b.id GROUP BY a.ts",
        "COUNT(*) FROM s.t a JOIN s.t b ON a.ts = b.ts AND a.id <= b.id",
        "COUNT(*) FROM s.t a JOIN s.t b ON a.ts = b.ts OR a.id < b.id",
        "COUNT(*) FROM s.t a JOIN s.t b ON a.d = b.d + INTERVAL '1' DAY",
        "a.ts, (SELECT MAX(b.ts) FROM s.t b WHERE b.d <= a.d) FROM s.t a"
      })
  void aJavaDateIsComparedAndReturnedAsStockDoes(String query) throws SQLException {
    HOST.rewrites("SELECT " + query);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COUNT(*) FROM s.t a JOIN s.t b ON a.letter = b.letter",
        "a.id, b.bytes IS NULL FROM s.t a LEFT JOIN s.t b ON a.id < b.id",
        "COUNT(b.bytes) FROM s.t a LEFT JOIN s.t b ON a.id < b.id",
        "a.state, b.id FROM s.t a JOIN s.t b ON a.id < b.id"
      })
  void aClassThatIsNotListedKeepsTheStockPlan(String query) throws SQLException {
    HOST.declines("SELECT " + query, "the operator does not know");
  }

  @Test
  void aFilterOnSuchAClassIsStillCalcitesOwn() throws SQLException {
    HOST.rewrites("SELECT COUNT(*) FROM s.t a JOIN s.t b ON a.id < b.id WHERE b.state IS NOT NULL");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COUNT(*) FROM t a JOIN t b ON a.d < b.d",
        "COUNT(*), MAX(b.code) FROM t a JOIN t b ON a.code < b.code",
        "SUM(b.n), SUM(b.x) FROM t a JOIN t b ON a.n <= b.n AND a.x < b.x"
      })
  void aValueOfAnotherClassIsConvertedAsStockConvertsIt(String query) throws SQLException {
    TestTable loose =
        TestTable.generated(
            "d DATE NOT NULL, code VARCHAR, n INTEGER NOT NULL, x DOUBLE NOT NULL",
            12,
            i ->
                new Object[] {Date.valueOf("2020-01-0" + (1 + i % 5)), i, "" + i % 7, (int) i % 4});
    new SideBySide(Database.auto().withTable("t", loose)).rewrites("SELECT " + query);
  }
}
