// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.support.Host;
import dev.faqai.support.Rows;
import dev.faqai.support.Tables;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The wide types, in our operator and in Calcite's own aggregates and windows. */
class FaqAiTypeSystemTest {
  private static final Tables TABLES = new Tables(4, 12);
  private static final String WIDE = "typeSystem=dev.faqai.FaqAiTypeSystem";
  private static final List<String> FUNCTIONS =
      List.of("SUM(%s)", "AVG(%s)", "VAR_POP(%s)", "STDDEV_SAMP(%s)", "MAX(%s)");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          TINYINT       | BIGINT         | DOUBLE
          SMALLINT      | BIGINT         | DOUBLE
          INTEGER       | BIGINT         | DOUBLE
          BIGINT        | BIGINT         | DOUBLE
          REAL          | DOUBLE         | DOUBLE
          DOUBLE        | DOUBLE         | DOUBLE
          DECIMAL(5, 2) | DECIMAL(38, 2) | DECIMAL(38, 2)
          """)
  void typesOfSumAndMean(String argument, String sum, String mean) {
    RelNode rel =
        new Host(TABLES.schema(), FaqAiTypeSystem.INSTANCE)
            .logical("SELECT SUM(t), AVG(t) FROM (SELECT CAST(v AS " + argument + ") AS t FROM a)");
    assertThat(rel.getRowType().getFieldList().stream().map(field -> field.getType().toString()))
        .containsExactly(sum, mean);
  }

  /** The squares of these values, and the sums of those, overflow the narrowest type. */
  @ParameterizedTest
  @ValueSource(strings = {"TINYINT", "SMALLINT", "INTEGER", "BIGINT", "REAL", "DOUBLE"})
  void givesDuckDbsValuesWhetherRewrittenOrNot(String type) throws SQLException {
    String from =
        " FROM (SELECT a.id, CAST(b.v * 10 AS " + type + ") AS t FROM a, b WHERE a.x < b.x)";
    String aggregates = "SELECT " + calls("") + from;
    String windows = "SELECT " + calls(" OVER (PARTITION BY id)") + from;
    try (Connection ours = TABLES.connect("jdbc:faqai:" + WIDE);
        Connection stock = TABLES.connect("jdbc:calcite:" + WIDE);
        Connection duckDb = TABLES.duckDb()) {
      assertThat(Rows.plan(ours, aggregates)).contains("output=[GROUPS]");
      assertThat(Rows.of(ours, aggregates)).isEqualTo(Rows.of(duckDb, aggregates));
      assertThat(Rows.of(stock, aggregates)).isEqualTo(Rows.of(duckDb, aggregates));
      assertThat(Rows.of(stock, windows)).isEqualTo(Rows.of(duckDb, windows));
    }
  }

  private static String calls(String over) {
    return FUNCTIONS.stream()
        .map(function -> function.formatted("t") + over)
        .collect(Collectors.joining(", "));
  }

  @Test
  void theCovarianceOfIntegersIsNotTruncated() throws SQLException {
    String query = "SELECT COVAR_POP(%s, b.v), REGR_SXX(b.v, %1$s) FROM a, b WHERE a.x < b.x";
    String ofIntegers = query.formatted("a.v");
    try (Connection ours = TABLES.connect("jdbc:faqai:" + WIDE);
        Connection stock = TABLES.connect("jdbc:calcite:" + WIDE);
        Connection duckDb = TABLES.duckDb()) {
      List<String> expected = Rows.of(duckDb, ofIntegers);
      assertThat(Rows.of(ours, ofIntegers)).isEqualTo(expected);
      assertThat(Rows.of(stock, query.formatted("CAST(a.v AS DOUBLE)"))).isEqualTo(expected);
    }
  }

  @Test
  void decimalsAreAsInCalcitesOwnAggregates() throws SQLException {
    String sql = "SELECT SUM(b.d), AVG(b.d), SUM(a.d * b.d) FROM a, b WHERE a.x < b.x";
    try (Connection ours = TABLES.connect("jdbc:faqai:" + WIDE);
        Connection stock = TABLES.connect("jdbc:calcite:" + WIDE)) {
      assertThat(Rows.plan(ours, sql)).contains("output=[GROUPS]");
      assertThat(Rows.of(ours, sql)).isEqualTo(Rows.of(stock, sql));
    }
  }

  @Test
  void isTheRemedyThatAnOverflowNames() throws SQLException {
    String sql = "SELECT SUM(b.id + 2000000000) FROM a, b WHERE a.x < b.x";
    try (Connection narrow = TABLES.connect("jdbc:faqai:");
        Connection wide = TABLES.connect("jdbc:faqai:" + WIDE);
        Connection duckDb = TABLES.duckDb()) {
      assertThatThrownBy(() -> Rows.of(narrow, sql)).hasStackTraceContaining(WIDE);
      assertThat(Rows.of(wide, sql)).isEqualTo(Rows.of(duckDb, sql));
    }
  }
}
