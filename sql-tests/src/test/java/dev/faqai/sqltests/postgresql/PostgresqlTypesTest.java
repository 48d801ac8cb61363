// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.postgresql;

import dev.faqai.sqltests.support.Database;
import java.sql.SQLException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A join on values that PostgreSQL compares otherwise than Calcite stays there, at any size. */
class PostgresqlTypesTest extends PostgresqlFixture {
  private static final List<String> QUERIES =
      List.of(
          "SELECT COUNT(*) FROM pg.t a JOIN pg.u b ON a.v < b.v",
          "SELECT a.id, COUNT(b.id) FROM pg.t a LEFT JOIN pg.u b ON b.v >= a.v GROUP BY a.id",
          "SELECT COUNT(*) FROM pg.t a JOIN pg.u b ON a.v = b.v AND a.id < b.id",
          "SELECT COUNT(DISTINCT b.v) FROM pg.t a JOIN pg.u b ON a.id < b.id",
          "SELECT COUNT(*) FROM pg.t a JOIN pg.u b ON a.id < b.id GROUP BY b.v",
          "SELECT SUM(CASE WHEN a.v < b.v THEN 1 END) FROM pg.t a JOIN pg.u b ON a.id < b.id",
          "SELECT a.id, (SELECT COUNT(*) FROM pg.u b WHERE b.v < a.v) FROM pg.t a",
          "SELECT a.id FROM pg.t a WHERE NOT EXISTS (SELECT 1 FROM pg.u b WHERE b.v > a.v)");

  private static final List<String> EXTREMES =
      List.of(
          "SELECT MIN(a.v) FROM pg.t a JOIN pg.u b ON a.v < b.v",
          "SELECT MIN(a.v), MAX(b.v) FROM pg.t a JOIN pg.u b ON a.id < b.id");

  /** Stock Calcite cannot read a numeric that is not finite, and PostgreSQL has no MIN of uuid. */
  private static final Set<Type> WITHOUT_EXTREMES =
      EnumSet.of(Type.NUMERIC_WITH_NAN, Type.INFINITE_NUMERIC, Type.UUID);

  /** A type, and values whose order or equality Calcite would get wrong. */
  enum Type {
    TIMESTAMP("timestamp", "'2025-01-01 00:00:00.0001', '2025-01-01 00:00:00.0002', '2025-01-20'"),
    TIMESTAMP_WITH_ZONE(
        "timestamptz", "'2025-01-01 00:00:00.0001Z', '2025-01-01 02:00:00.0002+02', '2025-01-20Z'"),
    TIME("time", "'12:00:00.0001', '12:00:00.0002', '24:00:00'"),
    ICU_TEXT("text COLLATE \"en-x-icu\"", "'a', 'B', 'c'"),
    CASELESS_TEXT("varchar(5) COLLATE caseless", "'a', 'A', 'b'"),
    /** PostgreSQL ignores the padding, which would put the tab first. */
    PADDED_CHAR("char(3)", "'a', E'a\\t', 'a '"),
    /** UTF-8 and UTF-16 order these two in opposite ways. */
    TEXT_BEYOND_16_BITS("text", "U&'\\FF5E', U&'\\+01F600', 'a'"),
    FLOAT8("float8", "'1', 'NaN', 'Infinity', '-0', '0'"),
    REAL("real", "'0.1', 'NaN', '-Infinity'"),
    NUMERIC_WITH_NAN("numeric(12, 2)", "'1.5', '2', 'NaN'"),
    UNCONSTRAINED_NUMERIC("numeric", "'1.1', '1.10', '1.00000000000000000000001', '1e30', '0.4'"),
    INFINITE_NUMERIC("numeric", "'1', 'Infinity', '-Infinity'"),
    INFINITE_DATE("date", "'2025-01-01', 'infinity', '-infinity'"),
    UUID(
        "uuid",
        "'00000000-0000-0000-0000-000000000001', '80000000-0000-0000-0000-000000000000',"
            + " 'ffffffff-0000-0000-0000-000000000000'"),
    ENUM("mood", "'sad', 'calm', 'happy'"),
    ARRAY("int[]", "'{1,2}', '{1,NULL}', '{1}', '{10}'");

    private final String declaration;
    private final String values;

    Type(String declaration, String values) {
      this.declaration = declaration;
      this.values = values;
    }
  }

  @BeforeAll
  void createTypes() throws SQLException {
    postgresql.execute(
        """
        CREATE TYPE mood AS ENUM ('sad', 'calm', 'happy');
        CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false)
        """);
  }

  static Stream<Arguments> tables() {
    return Stream.of(Type.values())
        .flatMap(type -> Stream.of(Arguments.of(type, 6), Arguments.of(type, MANY)));
  }

  @ParameterizedTest
  @MethodSource("tables")
  void keepsTheDatabasesMeaning(Type type, int rows) throws SQLException {
    postgresql.execute(
        """
        DROP TABLE IF EXISTS t, u;
        CREATE TABLE t (id int, v %s);
        INSERT INTO t SELECT i, CAST(list[1 + i %% cardinality(list)] AS %s)
          FROM generate_series(1, %d) i, (SELECT ARRAY[%s, NULL]) v(list);
        CREATE TABLE u AS SELECT * FROM t WHERE id <= 120
        """
            .formatted(type.declaration, type.declaration.split(" COLLATE")[0], rows, type.values));
    Database auto = auto();
    for (String sql : QUERIES) {
      query(auto, sql, false).assertRowsOf(askPostgresql(sql));
    }
    for (String sql : WITHOUT_EXTREMES.contains(type) ? List.<String>of() : EXTREMES) {
      assertAsStock(auto, sql, false);
    }
  }
}
