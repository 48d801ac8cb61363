// SPDX-License-Identifier: Apache-2.0
package dev.faqai.rel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.FaqAiPrograms;
import dev.faqai.FaqAiRules;
import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.Plans;
import dev.faqai.support.Host;
import dev.faqai.support.Tables;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelShuttleImpl;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.externalize.RelJsonWriter;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlExplainLevel;
import org.apache.calcite.util.ImmutableBitSet;
import org.junit.jupiter.api.Test;

/** The operator as a relational expression: copies, shuttles, digests, cost and metadata. */
class FaqAiTest {
  private static final Host HOST = new Host(new Tables(1, 5).claiming(10_000));
  private static final String GROUPED =
      "SELECT a.k, SUM(b.v) FROM a JOIN b ON a.x < b.x + 1 GROUP BY a.k";
  private static final String PER_ROW =
      "SELECT id, (SELECT COUNT(*) FROM b WHERE b.x < a.x) FROM a";
  private static final String PATH =
      "SELECT COUNT(*) FROM a, b, c WHERE a.y = b.x AND b.y = c.x AND a.x <= c.y";

  private static FaqAi operator(String sql) {
    return (FaqAi)
        Plans.nodes(HOST.plan(sql, FaqAiPrograms.rewrite(FaqAiMode.FORCE))).stream()
            .filter(FaqAi.class::isInstance)
            .findFirst()
            .orElseThrow();
  }

  private static RelMetadataQuery metadata() {
    return new RelMetadataQuery(
        JaninoRelMetadataProvider.of(
            ChainedRelMetadataProvider.of(
                List.of(FaqAiRules.METADATA, DefaultRelMetadataProvider.INSTANCE))));
  }

  @Test
  void aCopyIsEqualAndIndependent() {
    FaqAi rel = operator(GROUPED);
    RelNode copy = rel.copy(rel.getTraitSet(), rel.getInputs());
    assertThat(copy).isNotSameAs(rel);
    assertThat(copy.deepEquals(rel)).isTrue();
    assertThat(copy.deepHashCode()).isEqualTo(rel.deepHashCode());
    assertThat(copy.getRowType()).isEqualTo(rel.getRowType());

    RelNode input = rel.getInput(1);
    copy.replaceInput(
        1, LogicalFilter.create(input, rel.getCluster().getRexBuilder().makeLiteral(false)));
    assertThat(rel.getInput(1)).isSameAs(input);
    assertThat(copy.getRelDigest()).isNotEqualTo(rel.getRelDigest());
  }

  @Test
  void whateverChangesTheRowsChangesTheDigest() {
    String from = " FROM a JOIN b ON a.x < b.x";
    List<String> queries =
        List.of(
            "SELECT SUM(b.x)" + from,
            "SELECT SUM(a.x)" + from,
            "SELECT MAX(b.x)" + from,
            "SELECT SUM(DISTINCT b.x)" + from,
            "SELECT SUM(b.x) FILTER (WHERE a.x > 0)" + from,
            "SELECT SUM(b.x)" + from + " + 1",
            "SELECT SUM(b.x)" + from.replace("<", "<="),
            "SELECT SUM(b.x)" + from.replace("JOIN", "LEFT JOIN"),
            "SELECT SUM(b.x)" + from + " GROUP BY a.x",
            "SELECT SUM(b.x)" + from + " GROUP BY b.x",
            "SELECT SUM(b.x)" + from + " GROUP BY ROLLUP (a.x)",
            "SELECT a.x, b.x" + from);
    assertThat(
            queries.stream()
                .map(sql -> RelOptUtil.toString(operator(sql), SqlExplainLevel.DIGEST_ATTRIBUTES)))
        .doesNotHaveDuplicates();
  }

  @Test
  void aRexShuttleReachesConditionsKeysAndCalls() {
    String sql =
        "SELECT a.k + 1, SUM(b.v * 1) FILTER (WHERE a.x > 1) FROM a JOIN b ON a.x < b.x + 1 GROUP"
            + " BY a.k + 1";
    FaqAi rel = operator(sql.replace("1", "7"));
    assertThat(rel.accept(new RexShuttle())).isSameAs(rel);
    RelNode changed =
        rel.accept(
            new RexShuttle() {
              @Override
              public RexNode visitLiteral(RexLiteral literal) {
                return rel.getCluster().getRexBuilder().makeExactLiteral(BigDecimal.valueOf(2));
              }
            });
    FaqAi expected = operator(sql.replace("1", "2"));
    assertThat(RelOptUtil.toString(changed)).isEqualTo(RelOptUtil.toString(expected));
    assertThat(((FaqAi) changed).translation().expressions())
        .isEqualTo(expected.translation().expressions());
  }

  @Test
  void aRelShuttleReachesEveryInput() {
    RelNode changed =
        operator(PATH)
            .accept(
                new RelShuttleImpl() {
                  @Override
                  public RelNode visit(TableScan scan) {
                    return LogicalValues.createEmpty(scan.getCluster(), scan.getRowType());
                  }
                });
    assertThat(Plans.nodes(changed)).filteredOn(Values.class::isInstance).hasSize(3);
  }

  @Test
  void explainShowsBagsAndWidths() {
    assertThat(RelOptUtil.toString(operator(GROUPED)))
        .contains("bags=[", "relaxedFaqw=[1], relaxedSharpSubw=[1]");
    assertThat(RelOptUtil.toString(operator(PATH)))
        .contains("faqw=[2], relaxedFaqw=[2], relaxedSharpSubw=[3/2]")
        .doesNotContain("relaxedSubw");
    assertThat(RelOptUtil.toString(operator(PATH.replace("COUNT(*)", "MAX(a.v)"))))
        .contains("relaxedSubw=[3/2]");
  }

  @Test
  void explainsAsJson() {
    RelJsonWriter writer = new RelJsonWriter();
    operator(PATH).explain(writer);
    assertThat(writer.asString()).contains("LogicalFaqAi", "\"3/2\"");
  }

  @Test
  void costsTheInputsTheOutputAndTheLargestInputToTheWidth() {
    assertThat(cost(operator("SELECT COUNT(*) FROM a, b WHERE a.x < b.x"))).isEqualTo(30_001);
    assertThat(cost(operator(PATH))).isEqualTo(1_030_001);
  }

  private static double cost(FaqAi rel) {
    return rel.computeSelfCost(rel.getCluster().getPlanner(), metadata()).getRows();
  }

  @Test
  void rowCounts() {
    RelMetadataQuery mq = metadata();
    FaqAi total = operator(PATH);
    assertThat(mq.getRowCount(total)).isEqualTo(1);
    assertThat(mq.getMaxRowCount(total)).isEqualTo(1);
    assertThat(mq.getMinRowCount(total)).isEqualTo(1);
    assertThat(mq.getRowCount(operator(GROUPED))).isBetween(1.0, 10_000.0);
    assertThat(mq.getMaxRowCount(operator(GROUPED))).isInfinite();
    assertThat(mq.getMinRowCount(operator(GROUPED))).isZero();
    assertThat(mq.getRowCount(operator(PER_ROW))).isEqualTo(10_000);
    assertThat(mq.getRowCount(operator("SELECT a.id, b.id FROM a, b WHERE a.x < b.x")))
        .isBetween(10_000.0, 1e8);
  }

  @Test
  void uniqueness() {
    RelMetadataQuery mq = metadata();
    assertThat(mq.areColumnsUnique(operator(GROUPED), ImmutableBitSet.of(0))).isTrue();
    assertThat(mq.areColumnsUnique(operator(GROUPED), ImmutableBitSet.of(1))).isNotEqualTo(true);
    assertThat(mq.getUniqueKeys(operator(GROUPED))).containsExactly(ImmutableBitSet.of(0));
    FaqAi rollup = operator(GROUPED.replace("BY a.k", "BY ROLLUP (a.k)"));
    assertThat(mq.areColumnsUnique(rollup, ImmutableBitSet.of(0))).isNotEqualTo(true);
    assertThat(mq.getUniqueKeys(rollup)).isNull();
    assertThat(mq.areColumnsUnique(operator(PER_ROW), ImmutableBitSet.of(0))).isTrue();
    assertThat(mq.areColumnsUnique(operator(PER_ROW), ImmutableBitSet.of(1))).isNotEqualTo(true);
    FaqAi pairs = operator("SELECT a.id FROM a, b WHERE a.x < b.x");
    assertThat(mq.areColumnsUnique(pairs, ImmutableBitSet.of(0))).isNotEqualTo(true);
  }

  @Test
  void columnOrigins() {
    FaqAi rel = operator(GROUPED);
    assertThat(origins(rel, 0)).containsExactly("[a].1");
    assertThat(origins(rel, 1)).containsExactly("[b].4 derived");
  }

  private static Stream<String> origins(FaqAi rel, int column) {
    return metadata().getColumnOrigins(rel, column).stream()
        .map(
            origin ->
                origin.getOriginTable().getQualifiedName()
                    + "."
                    + origin.getOriginColumnOrdinal()
                    + (origin.isDerived() ? " derived" : ""));
  }
}
