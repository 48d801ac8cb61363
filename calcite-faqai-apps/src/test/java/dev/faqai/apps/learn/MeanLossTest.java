// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.faqai.apps.Tables;
import dev.faqai.apps.solve.Vectors;
import dev.faqai.apps.sql.QueryReader;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares objectives and gradients with a direct computation on stock Calcite's rows. */
class MeanLossTest {
  private static final Tables TABLES = Samples.tables(1, 20);
  private static final double PARAMETER = 0.7;

  @ParameterizedTest
  @EnumSource(LinearKind.class)
  void everyLossOnTwoBags(LinearKind kind) throws SQLException {
    check(kind, "SELECT a.x, a.t, b.v, b.j, b.flag, %s AS y FROM a JOIN b ON a.k = b.k", true);
  }

  @ParameterizedTest
  @EnumSource(LinearKind.class)
  void everyLossOnAPlainPass(LinearKind kind) throws SQLException {
    check(kind, "SELECT a.x, a.t, b.v, %s AS y FROM a JOIN b ON a.id = b.x", false);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x, b.v, c.m FROM a, b, c WHERE a.k = b.k AND b.k = c.k",
        "a.x, b.v, c.m, d.t FROM a, b, c, d WHERE a.x = b.x AND b.j = c.j AND c.x = d.x AND d.k ="
            + " a.k",
        "a.x, c.v FROM a, b, c WHERE a.k = b.k AND b.j = c.j AND c.x > 0",
        "a.x, b.v FROM a JOIN b ON b.ts BETWEEN a.ts - INTERVAL '1' HOUR AND a.ts + INTERVAL '30'"
            + " MINUTE",
        "a.x, 2 * (b.v - a.m) / 3 AS gap FROM a, b WHERE a.t <= b.t AND a.m < b.x",
        "a.x, b.v, c.x AS z FROM a, b, c WHERE a.m + b.m <= c.m + 0.3",
        "a.x, b.v FROM a, b WHERE ABS(a.v - b.v) < 3",
        "d.x, b.v FROM a LEFT JOIN d ON a.id = d.id + 2 CROSS JOIN b",
        "a.x, e.v FROM a JOIN a e ON a.id <> e.id",
        "a.n, b.v + a.x AS total, 7 AS seven FROM a CROSS JOIN b",
        "a.x * b.v AS product, c.v FROM a, b, c WHERE a.id = b.id ORDER BY c.x",
      })
  void everyShapeOfJoinIsSearched(String tail) throws SQLException {
    check(LinearKind.HUBER, "SELECT %s AS y, " + tail, true);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x FROM a",
        "a.x FROM a, b WHERE a.k = b.k AND a.x = b.k",
        "a.x, b.v FROM a LEFT JOIN b ON a.id = b.x",
        "a.x, b.v FROM a, b WHERE MOD(a.x * b.x, 3) = 1",
        "a.x, g.total FROM a JOIN (SELECT k, SUM(v) AS total FROM b GROUP BY k) g ON a.k = g.k",
        "a.x, b.v FROM a JOIN b ON a.id = b.id WHERE a.x IN (SELECT c.n FROM c)",
        "a.x, b.v FROM a JOIN b ON a.id = b.id WHERE EXISTS (SELECT 1 FROM c WHERE c.n > b.x)",
      })
  void otherQueriesAreListed(String tail) throws SQLException {
    check(LinearKind.SVR, "SELECT %s AS y, " + tail, false);
  }

  @Test
  void comparisonsOfTwoTablesSplitTheJoinIntoCases() throws SQLException {
    String query = "SELECT %s AS y, b.v, a.n > b.n AS higher FROM a, b WHERE a.x < b.x OR a.k = 1";
    check(Samples.tables(1, 60), LinearKind.QUANTILE, query, true);
  }

  @Test
  void aLabelMayCompareTwoTables() throws SQLException {
    check(
        LinearKind.SVM,
        "SELECT a.v - b.v AS gap, CASE WHEN a.x > b.x THEN 1 ELSE -1 END AS y FROM a, b",
        true);
  }

  private static void check(LinearKind kind, String template, boolean searched)
      throws SQLException {
    check(TABLES, kind, template, searched);
  }

  private static void check(Tables tables, LinearKind kind, String template, boolean searched)
      throws SQLException {
    String query =
        template.formatted(
            switch (kind) {
              case SVM -> "CASE WHEN a.v > 2 THEN 1 ELSE -1 END";
              case ORDINAL -> "a.level";
              default -> "a.v";
            });
    QueryReader database = new QueryReader(tables.connection());
    RelNode plan = database.parse(query);
    TrainingSet data =
        TrainingSetBuilder.load(database, plan, Label.find(plan.getRowType(), "y", kind));
    List<Map<String, Object>> all = tables.list(query);
    List<Map<String, Object>> rows = Samples.complete(all);
    assertThat(data.rows()).isEqualTo(rows.size());
    assertThat(data.skippedRows()).isEqualTo(all.size() - rows.size());
    assertThat(
            data.parts().stream()
                .anyMatch(part -> part.join().getClass().getSimpleName().equals("BagPair")))
        .isEqualTo(searched);

    MeanLoss loss = new MeanLoss(data, kind, PARAMETER);
    Random random = new Random(2);
    for (int trial = 0; trial < 5; trial++) {
      double[] weights = random.doubles(data.width(), -1, 1).toArray();
      weights[data.label()] = 0;
      double expected = 0;
      double[] expectedGradient = new double[data.one() + 1];
      for (Map<String, Object> row : rows) {
        double[] x = Arrays.copyOf(Samples.vector(row, data.encoding().features()), data.one() + 1);
        double[] stored = Vectors.plus(x, -1, Arrays.copyOf(data.origins(), x.length));
        stored[data.one()] = 1;
        double f = Vectors.dot(stored, weights) + data.origins()[data.label()];
        DoubleUnaryOperator at =
            score -> Samples.loss(kind, PARAMETER, Samples.value(row, "y"), score, data.classes());
        expected += at.applyAsDouble(f) / rows.size();
        double slope = (at.applyAsDouble(f + 1e-7) - at.applyAsDouble(f - 1e-7)) / 2e-7;
        expectedGradient = Vectors.plus(expectedGradient, slope / rows.size(), stored);
      }
      double[] gradient = new double[data.width()];
      assertThat(loss.evaluate(weights, gradient)).isCloseTo(expected, within(1e-10));
      assertThat(Arrays.copyOf(gradient, data.one() + 1))
          .containsExactly(expectedGradient, within(1e-6));
    }
  }
}
