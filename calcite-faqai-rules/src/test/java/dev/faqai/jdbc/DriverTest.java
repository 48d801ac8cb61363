// SPDX-License-Identifier: Apache-2.0
package dev.faqai.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.FaqAiPrograms;
import dev.faqai.config.FaqAiMode;
import dev.faqai.support.CalciteRelease;
import dev.faqai.support.Host;
import dev.faqai.support.Rows;
import dev.faqai.support.Tables;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.sql2rel.TopDownGeneralDecorrelator;
import org.apache.calcite.tools.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Modes, hints and settings of a connection. */
class DriverTest {
  private static final Tables TABLES = new Tables(3, 20);
  private static final String LESS = "COUNT(*) FROM a JOIN b ON a.x < b.x";
  private static final String LOOKUP = "COUNT(*) FROM a JOIN b ON a.x = b.id";

  @ParameterizedTest
  @CsvSource({
    "'', '', true, false",
    "faqaiMode=AUTO, '', true, false",
    "FAQAIMODE=force, '', true, true",
    "faqaiMode=OFF, '', false, false",
    "faqaiMode=OFF, /*+ FAQAI */, true, true",
    "faqaiMode=FORCE, /*+ no_faqai */, false, false",
    "'', '/*+ FAQAI, NO_FAQAI */', false, false"
  })
  void modesAndHints(String properties, String hint, boolean rewritesLess, boolean rewritesLookup)
      throws SQLException {
    try (Connection ours = TABLES.connect("jdbc:faqai:" + properties);
        Connection stock = TABLES.connect("jdbc:calcite:")) {
      for (String query : List.of(LESS, LOOKUP)) {
        String sql = "SELECT " + hint + " " + query;
        if (query.equals(LESS) ? rewritesLess : rewritesLookup) {
          assertThat(Rows.plan(ours, sql)).contains("EnumerableFaqAi", "relaxedSharpSubw=[1]");
          assertThat(Rows.of(ours, sql)).isEqualTo(Rows.of(stock, sql));
          assertThat(FaqAiExplainer.reasons(ours, sql)).isEmpty();
        } else {
          assertThat(Rows.plan(ours, sql)).isEqualTo(Rows.plan(stock, sql));
          assertThat(FaqAiExplainer.reasons(ours, sql)).isNotEmpty();
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "faqaiMode, sometimes, 'AUTO, FORCE or OFF'",
    "faqaiThreads, 0, from 1",
    "faqaiThreads, many, from 1",
    "faqaiMemory, -1, 512m",
    "faqaiMemory, 12 parsecs, 512m",
    "faqaiMemory, 99999999999t, 512m",
    "faqaiTuning, nonsense:1, name:value"
  })
  void aBadSettingFailsAtConnect(String name, String value, String remedy) {
    assertThatThrownBy(() -> TABLES.connect("jdbc:faqai:" + name + "=" + value))
        .isInstanceOf(SQLException.class)
        .hasMessageContainingAll(name, "'" + value + "'", remedy);
  }

  @Test
  void takesGoodSettings() throws SQLException {
    try (Connection ours = TABLES.connect("jdbc:faqai:faqaiThreads=3;faqaiMemory=1.5 GiB");
        Connection stock = TABLES.connect("jdbc:calcite:")) {
      assertThat(Rows.of(ours, "SELECT " + LESS)).isEqualTo(Rows.of(stock, "SELECT " + LESS));
    }
  }

  @Test
  void onlyOurConnectionsCanExplain() throws SQLException {
    try (Connection stock = TABLES.connect("jdbc:calcite:")) {
      assertThatThrownBy(() -> FaqAiExplainer.reasons(stock, "SELECT " + LESS))
          .hasMessageContaining("jdbc:faqai:");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"x > ANY (SELECT y", "x IN (SELECT y", "EXISTS (SELECT 1"})
  void rewritesTheMarkJoinsOfTheTopDownDecorrelator(String test) throws SQLException {
    CalciteRelease.assumeAtLeast("1.42", "mark joins");
    Host host = new Host(TABLES.schema());
    String sql = "SELECT id, " + test + " FROM b WHERE b.v < a.v) FROM a";
    RelNode plan =
        host.plan(
            sql,
            Programs.sequence(
                Programs.hep(
                    List.of(CoreRules.PROJECT_SUB_QUERY_TO_MARK_CORRELATE),
                    true,
                    DefaultRelMetadataProvider.INSTANCE),
                (planner, rel, traits, materializations, lattices) ->
                    TopDownGeneralDecorrelator.decorrelateQuery(
                        rel, RelFactories.LOGICAL_BUILDER.create(rel.getCluster(), null)),
                FaqAiPrograms.standard(FaqAiMode.FORCE)));
    assertThat(RelOptUtil.toString(plan)).contains("output=[PER_ROW]").doesNotContain("left_mark");
    try (Connection duckDb = TABLES.duckDb()) {
      assertThat(host.rows(plan)).isEqualTo(Rows.of(duckDb, sql));
    }
  }
}
