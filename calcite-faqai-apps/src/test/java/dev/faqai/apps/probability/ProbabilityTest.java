// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.faqai.apps.Tables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbabilityTest {
  private static final Probability P = Probability.withColumn("p");
  private static final String COLUMNS = "x INTEGER, p DOUBLE";

  /** The example of the paper's appendix, with every probability a half. */
  private static final Tables PAPER =
      new Tables()
          .add("r", COLUMNS, 3, i -> Tables.row(1 + i, 0.5))
          .add("s", "x DOUBLE, p DECIMAL", 3, i -> Tables.row(2.0 + i, new BigDecimal("0.50")))
          .add("t", "x BIGINT, P DOUBLE", 3, i -> Tables.row(3L + i, 0.5))
          .add("u", COLUMNS, Tables.row(4, 0.5), Tables.row(null, 1.0))
          .add("high", COLUMNS, Tables.row(1, 1.5))
          .add("unsure", COLUMNS, Tables.row(1, null))
          .add("certain", "x INTEGER", Tables.row(1));

  @Test
  void randomGraphsEqualPossibleWorlds() {
    Execution execution = Execution.of(1, Tuning.DEFAULT);
    int conditioned = 0;
    for (int seed = 0; seed < 3000; seed++) {
      Random random = new Random(seed);
      int tables = 1 + seed % 6;
      PossibleWorlds worlds = PossibleWorlds.random(random, tables, 0.25);
      if (seed % 12 >= 9) {
        // Edges that run only from the first tables to the last make cycles that nothing implies.
        worlds = PossibleWorlds.random(random, tables, 0.8);
        for (int first = 0; first < tables; first++) {
          Arrays.fill(
              worlds.gaps()[first], 0, Math.min(tables, first / 2 * 2 + 2), InequalityGraph.NONE);
        }
      }
      List<Presence> nodes = new ArrayList<>();
      for (int t = 0; t < tables; t++) {
        nodes.add(Presence.of(worlds.values()[t], 4, worlds.chances()[t]));
      }
      InequalityGraph graph = new InequalityGraph(nodes, worlds.gaps()).simplified();
      conditioned += graph.components(graph.all()).stream().allMatch(graph::isTree) ? 0 : 1;
      assertThat(new Conditioning(execution, graph).probability(Long.MAX_VALUE))
          .as("seed %s", seed)
          .isCloseTo(worlds.probability(), within(1e-12));
    }
    assertThat(conditioned).isGreaterThan(200);
  }

  @Test
  void randomSqlEqualsPossibleWorlds() throws SQLException {
    for (int seed = 0; seed < 8; seed++) {
      PossibleWorlds worlds = PossibleWorlds.random(new Random(seed), 3, 0.35);
      Tables tables = new Tables();
      StringBuilder query = new StringBuilder("SELECT 1 FROM t0, t1, t2 WHERE TRUE");
      for (int t = 0; t < 3; t++) {
        int[] values = worlds.values()[t];
        double[] chances = worlds.chances()[t];
        tables.add("t" + t, COLUMNS, values.length, i -> Tables.row(values[i], chances[i]));
        for (int other = 0; other < 3; other++) {
          if (worlds.gaps()[t][other] != InequalityGraph.NONE) {
            query.append(
                " AND t%s.x %s t%s.x"
                    .formatted(other, worlds.gaps()[t][other] == 0 ? ">=" : ">", t));
          }
        }
      }
      assertThat(P.of(tables.connection(), query.toString()))
          .as("seed %s", seed)
          .isCloseTo(worlds.probability(), within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          41 | SELECT * FROM r, s, t WHERE r.x <= s.x AND s.x <= t.x
          42 | SELECT DISTINCT 1 FROM r JOIN s ON r.x <= s.x JOIN t ON r.x <= t.x
          32 | SELECT r.x FROM r, s, t WHERE r.x < s.x AND s.x < t.x AND r.x < t.x ORDER BY 1 LIMIT 1
          38 | SELECT 1 FROM r, s, t WHERE s.x > r.x AND t.x > r.x
          32 | SELECT 1 FROM r, s, t WHERE s.x BETWEEN r.x + 1 AND t.x - 1
          48 | SELECT 1 FROM r, u WHERE r.x > 1
          16 | SELECT 1 FROM (SELECT x - 1 AS y FROM r WHERE x > 2) e, (SELECT x, 0.5 AS p FROM certain) c WHERE c.x < e.y
          16 | SELECT 1 FROM t, u WHERE t.x < u.x
          0  | SELECT 1 FROM r, s WHERE r.x < s.x AND r.x > 7
          """)
  void thePapersExample(int sixtyFourths, String query) throws SQLException {
    assertThat(P.budget(0).of(PAPER.connection(), query))
        .isCloseTo(sixtyFourths / 64.0, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SELECT 1 FROM r, s WHERE r.x = s.x                     | by an equality
          SELECT 1 FROM r, s WHERE r.x <> s.x                    | is not <, <=, > or >=
          SELECT 1 FROM r, s, t WHERE r.x + s.x < t.x            | is not <, <=, > or >=
          SELECT 1 FROM r, s WHERE r.x < s.x OR s.x > 3          | is not <, <=, > or >=
          SELECT 1 FROM r, s WHERE r.x < s.x AND r.p < s.x       | two different values of r
          SELECT 1 FROM r, r e WHERE r.x < e.x                   | joins r with itself
          SELECT COUNT(*) FROM r, s WHERE r.x < s.x              | an aggregate
          SELECT 1 FROM r LEFT JOIN s ON r.x < s.x               | an outer join
          SELECT 1 FROM r WHERE NOT EXISTS (SELECT 1 FROM s)     | a subquery
          SELECT 1 FROM r, high WHERE r.x < high.x               | has the probability 1.5
          SELECT 1 FROM unsure                                   | has the probability NULL
          SELECT 1 FROM r, certain                               | certain has no column "p"
          """)
  void otherQueriesAreRefused(String query, String message) {
    assertThatThrownBy(() -> P.of(PAPER.connection(), query))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void conditioningStaysWithinItsBudget() throws SQLException {
    String diamond =
        "SELECT 1 FROM r, s, t, u WHERE r.x < s.x AND r.x < t.x AND s.x < u.x AND t.x < u.x";
    assertThat(P.of(PAPER.connection(), diamond)).isCloseTo(1 / 8.0, within(1e-15));
    assertThatThrownBy(() -> P.budget(10).of(PAPER.connection(), diamond))
        .hasMessageContaining("the budget is 10");
  }

  @Tag("long")
  @Test
  void aChainOverMillionsOfRows() throws SQLException {
    int size = 1_000_000;
    Tables tables = new Tables();
    for (String name : List.of("r", "s", "t")) {
      tables.add(name, COLUMNS, size, i -> Tables.row((int) (i * 7919L % size), 1e-10));
    }
    // With so few rows present, the probability is nearly the expected number of answers.
    assertThat(P.of(tables.connection(), "SELECT 1 FROM r, s, t WHERE r.x < s.x AND s.x < t.x"))
        .isCloseTo(1e-12 / 6, withinPercentage(0.1));
  }
}
