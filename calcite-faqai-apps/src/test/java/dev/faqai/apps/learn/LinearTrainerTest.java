// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.faqai.apps.Tables;
import dev.faqai.apps.learn.LinearTrainer.Solver;
import dev.faqai.apps.sql.QueryReader;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearTrainerTest {
  private static final Tables TABLES = Samples.tables(3, 10);

  static LinearTrainer trainer(LinearKind kind) {
    return (switch (kind) {
          case HUBER -> LinearTrainer.huber(1);
          case SVR -> LinearTrainer.svr(0.5);
          case QUANTILE -> LinearTrainer.quantile(0.8);
          case ORDINAL -> LinearTrainer.ordinal();
          case SVM -> LinearTrainer.svm();
        })
        .label("y");
  }

  static String query(LinearKind kind, String features) {
    String label =
        switch (kind) {
          case SVM -> "CASE WHEN a.v > b.v THEN 1 ELSE -1 END";
          case ORDINAL -> "a.level";
          default -> "a.v + b.level";
        };
    return "SELECT %s, %s AS y FROM a JOIN b ON a.k = b.k".formatted(features, label);
  }

  @ParameterizedTest
  @EnumSource(LinearKind.class)
  void bothSolversReachTheOptimumOfTheQuadraticProgram(LinearKind kind) throws SQLException {
    checkOptimum(TABLES, kind, "a.x, b.x AS z, b.t", 0.05);
  }

  @ParameterizedTest
  @EnumSource(names = {"SVR", "QUANTILE", "ORDINAL", "SVM"})
  void bothSolversReachTheOptimumOfTheLinearProgramOnUnscaledFeatures(LinearKind kind)
      throws SQLException {
    checkOptimum(TABLES, kind, "1e4 * a.x + 1e6 AS huge, 1e-3 * b.x AS tiny, a.m", 0);
  }

  @Tag("long")
  @ParameterizedTest
  @EnumSource(LinearKind.class)
  void bothSolversReachTheOptimumOnManyDataSets(LinearKind kind) throws SQLException {
    for (int seed = 0; seed < 12; seed++) {
      double lambda = new double[] {0, 1e-3, 1}[seed % 3];
      checkOptimum(Samples.tables(100 + seed, 9), kind, "a.x, 10 * b.x AS z, b.t, a.flag", lambda);
    }
  }

  private static void checkOptimum(Tables tables, LinearKind kind, String features, double lambda)
      throws SQLException {
    String query = query(kind, features);
    List<Map<String, Object>> rows = tables.list(query);
    List<LinearModel> models = new ArrayList<>();
    for (Solver solver : Solver.values()) {
      models.add(trainer(kind).lambda(lambda).solver(solver).train(tables.connection(), query));
    }
    double optimum = ExactProgram.optimum(models.get(0), rows);
    for (LinearModel model : models) {
      double direct = model.weights().values().stream().mapToDouble(w -> lambda * w * w / 2).sum();
      for (Map<String, Object> row : rows) {
        double y = Samples.value(row, "y");
        direct +=
            Samples.loss(kind, model.task.parameter(), y, model.score(row), model.classes)
                / rows.size();
      }
      assertThat(model.converged()).isTrue();
      assertThat(model.objective()).isCloseTo(direct, within(1e-9));
      assertThat(direct).isBetween(0.995 * optimum - 1e-7, 1.0001 * optimum + 1e-7);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 1e9})
  void huberRecoversPlantedWeightsFromABillionRowsInWorkThatFollowsTheTables(double outlier)
      throws SQLException {
    int size = 100_000;
    Random random = new Random(4);
    IntFunction<Object[]> row =
        i -> {
          double x = random.nextGaussian();
          double noise = 0.3 * random.nextGaussian() + (random.nextInt(40) == 0 ? outlier : 0);
          return Tables.row(i % 10, x, noise);
        };
    String columns = "k INTEGER, x DOUBLE, noise DOUBLE";
    Tables tables = new Tables().add("a", columns, size, row).add("b", columns, size, row);
    QueryReader database = new QueryReader(tables.connection());
    LinearModel model =
        trainer(LinearKind.HUBER)
            .train(
                database,
                "SELECT a.x AS u, b.x AS v, 5 + 2 * a.x - 3 * b.x + a.noise + b.noise AS y"
                    + " FROM a JOIN b ON a.k = b.k");

    assertThat(model.rows()).isEqualTo(1_000_000_000);
    assertThat(model.converged()).isTrue();
    assertThat(model.weights().get("u")).isCloseTo(2, within(0.01));
    assertThat(model.weights().get("v")).isCloseTo(-3, within(0.01));
    assertThat(model.intercept()).isCloseTo(5, within(0.1));
    assertThat(database.execution().counters().tuplesTouched())
        .isLessThan(8L * size * (model.iterations() + 5));
  }

  @Test
  void aModelThatHasNotConvergedSaysSo() throws SQLException {
    for (Solver solver : Solver.values()) {
      List<Integer> heard = new ArrayList<>();
      LinearModel model =
          trainer(LinearKind.SVR)
              .solver(solver)
              .maxIterations(3)
              .progress((iterations, objective) -> heard.add(iterations))
              .train(TABLES.connection(), query(LinearKind.SVR, "a.x, b.t"));
      assertThat(model.converged()).isFalse();
      assertThat(heard).containsExactly(1, 2, 3);
    }
  }

  @Test
  void rowsOutsideTheJoinDoNotMatter() throws SQLException {
    Tables tables =
        new Tables()
            .add(
                "a",
                "k INTEGER, x DOUBLE, t VARCHAR, y VARCHAR",
                Tables.row(1, -1.0, "p", "no"),
                Tables.row(1, 1.0, "p", "yes"),
                Tables.row(2, Double.NaN, "q", "maybe"))
            .add("b", "k INTEGER", Tables.row(1));
    LinearModel model =
        trainer(LinearKind.SVM)
            .train(tables.connection(), "SELECT x, t, y FROM a JOIN b USING (k)");
    assertThat(model.weights()).containsOnlyKeys("x", "t=p");
    assertThat(model.predict(Map.of("x", 2, "t", "unseen"))).isEqualTo("yes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          HUBER   | SELECT a.x, b.v AS y FROM a JOIN b ON a.k = b.k + 9 | The join is empty, so
          HUBER   | SELECT a.n, a.v AS y FROM a WHERE a.n IS NULL       | rows with a NULL are skipped
          HUBER   | SELECT x, v FROM a                                  | no column "y"
          HUBER   | SELECT x, t AS y FROM a                             | "y" is VARCHAR
          HUBER   | SELECT ts, v AS y FROM a                            | "ts" is TIMESTAMP
          HUBER   | SELECT EXP(1000 * x) AS e, v AS y FROM a            | has the value Infinity
          HUBER   | SELECT 1e200 * x AS e, v AS y FROM a                | too large to be squared
          HUBER   | SELECT x, v AS y FROM a WHERE x > ?                 | has parameters
          SVM     | SELECT v, x AS y FROM a                             | must have two values
          SVM     | SELECT v, 1 AS y FROM a                             | it has 1: [1]
          ORDINAL | SELECT x, v AS y FROM a                             | must be whole numbers
          ORDINAL | SELECT v, 100 * x AS y FROM a                       | must span 2 to 100 levels
          """)
  void badInputIsNamed(LinearKind kind, String query, String message) {
    assertThatThrownBy(() -> trainer(kind).train(TABLES.connection(), query))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void badSettingsAreNamed() {
    assertThatThrownBy(() -> LinearTrainer.huber(0)).hasMessageContaining("delta");
    assertThatThrownBy(() -> LinearTrainer.quantile(1)).hasMessageContaining("between 0 and 1");
    assertThatThrownBy(() -> LinearTrainer.svm().lambda(Double.NaN)).hasMessageContaining("lambda");
  }
}
