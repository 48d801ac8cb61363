// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.apps.Tables;
import dev.faqai.planner.query.Limits;
import dev.faqai.planner.query.Plans;
import dev.faqai.runtime.engine.load.Chunk;
import java.sql.SQLException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.junit.jupiter.api.Test;

class FlatQueryTest {
  private static final Tables TABLES = new Tables().addRandom(12, "a", "b", "c");

  private final QueryReader reader = new QueryReader(TABLES.connection());

  FlatQueryTest() throws SQLException {}

  private FlatQuery flat(String query) throws SQLException {
    return FlatQuery.of(reader.parse(query));
  }

  private void assertFirstColumn(RelNode plan, String query) throws SQLException {
    Chunk chunk = reader.load(plan);
    assertThat(IntStream.range(0, chunk.size()).mapToObj(chunk.columns().get(0)::get))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            TABLES.list(query).stream().map(row -> row.get("y")).toList());
  }

  @Test
  void innerJoinsAreOpenedAtAnyDepth() throws SQLException {
    FlatQuery query =
        flat(
            "SELECT y, c.x FROM (SELECT a.x + b.x AS y FROM a JOIN b ON a.k = b.k), c WHERE y <"
                + " c.n");
    assertThat(query.conjuncts().stream().map(query::inputsOf)).containsExactly(0b011L, 0b111L);
    assertThat(query.outputs().stream().map(query::inputsOf)).containsExactly(0b011L, 0b100L);
  }

  @Test
  void anOuterJoinIsOneInputWithNothingAdded() throws SQLException {
    FlatQuery query = flat("SELECT c.x FROM a LEFT JOIN b ON a.x < b.x JOIN c ON a.k = c.k");
    assertThat(query.inputs()).hasSize(2);
    assertThat(Plans.nodes(query.inputs().get(0)))
        .anyMatch(LogicalJoin.class::isInstance)
        .noneMatch(Sort.class::isInstance);
  }

  @Test
  void aJoinPastTheLimitsIsOneInput() throws SQLException {
    String tables =
        IntStream.rangeClosed(0, Limits.TABLES)
            .mapToObj(i -> "(VALUES 1, 2) t" + i + " (x)")
            .collect(Collectors.joining(", "));
    FlatQuery query = flat("SELECT t0.x, t1.x FROM " + tables);
    assertThat(query.inputs()).hasSize(1);
    assertThat(query.outputs()).hasSize(2);
  }

  @Test
  void aPlanOfSomeInputsHasOnlyTheConjunctsOnThose() throws SQLException {
    FlatQuery query =
        flat("SELECT a.x - c.x FROM a, b, c WHERE a.k = b.k AND a.n < c.n AND c.x > 0 AND b.x > 9");
    assertFirstColumn(
        query.plan(0b101, query.outputs()),
        "SELECT a.x - c.x AS y FROM a, c WHERE a.n < c.n AND c.x > 0");
  }

  @Test
  void bareInputsAreScansWithTheSameRows() throws SQLException {
    String sql =
        "SELECT u - v AS y FROM (SELECT x + 1 AS u FROM a WHERE k > 0),"
            + " (SELECT n, 2 * x AS v FROM b WHERE s < 'b'), c WHERE u < v AND c.k = 1";
    FlatQuery bare = flat(sql).withBareInputs();
    assertThat(bare.inputs()).hasSize(3).allMatch(TableScan.class::isInstance);
    assertFirstColumn(bare.plan(0b111, bare.outputs()), sql);
  }
}
