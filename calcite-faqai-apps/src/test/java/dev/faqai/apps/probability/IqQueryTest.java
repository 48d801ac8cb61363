// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.faqai.apps.Tables;
import dev.faqai.runtime.column.Variables;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Values of every type are ordered as stock Calcite orders them. */
class IqQueryTest {
  private static final int ROWS = 5;
  private static final Tables TABLES = new Tables().addRandom(ROWS, "a", "b", "c");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x < b.n AND b.n <= c.x",
        "a.x <= b.d AND b.d <= c.e",
        "a.e < b.x AND b.x <= c.d",
        "a.d <= b.f AND b.f < c.x",
        "a.f < b.x AND b.x <= c.d",
        "a.r <= b.f AND b.f <= c.r",
        "a.r <= b.r AND c.r < b.r",
        "a.r <= b.d AND a.r >= c.e",
        "a.w <= b.w AND b.w < c.f",
        "a.big < b.big AND c.x < b.big",
        "a.big > b.n AND c.big < a.big",
        "CAST(a.f AS INTEGER) < b.x",
        "CAST(a.e AS DECIMAL(5, 1)) >= b.d",
        "NOT (a.x >= b.x)",
        "a.dt < b.dt AND b.dt <= c.dt",
        "a.dt <= b.ts AND b.ts < c.ts",
        "a.ts + INTERVAL '1' HOUR <= b.ts",
        "a.dt < b.dt AND b.dt < CURRENT_DATE",
        "a.s >= b.s AND b.s < c.s",
        "UPPER(a.s) <= b.s AND c.x > 0",
        "CAST(a.s AS VARCHAR(1)) >= b.s",
        "a.t < b.t",
      })
  void theProbabilityIsThatOfTheWorldsWithAnAnswer(String condition) throws SQLException {
    String query =
        "SELECT a.id AS i, b.id + %s AS j, c.id + %s AS l FROM a, b, c WHERE %s"
            .formatted(ROWS, 2 * ROWS, condition);
    int[] answers =
        TABLES.list(query).stream()
            .mapToInt(row -> row.values().stream().mapToInt(id -> 1 << (Integer) id).sum())
            .toArray();
    List<Map<String, Object>> rows =
        TABLES.list("SELECT p FROM a UNION ALL SELECT p FROM b UNION ALL SELECT p FROM c");
    double expected = 0;
    for (int world = 0; world < 1 << rows.size(); world++) {
      int present = world;
      double chance = Arrays.stream(answers).anyMatch(answer -> (answer & ~present) == 0) ? 1 : 0;
      for (int row = 0; row < rows.size(); row++) {
        double p = (Double) rows.get(row).get("p");
        chance *= Variables.contains(world, row) ? p : 1 - p;
      }
      expected += chance;
    }
    assertThat(answers).as(condition).isNotEmpty();
    assertThat(Probability.withColumn("p").of(TABLES.connection(), query))
        .as(condition)
        .isCloseTo(expected, within(1e-10));
  }
}
