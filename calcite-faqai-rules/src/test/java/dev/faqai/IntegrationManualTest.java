// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.config.FaqAiMode;
import dev.faqai.support.Host;
import dev.faqai.support.Rows;
import dev.faqai.support.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.hep.HepMatchOrder;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.hep.HepProgramBuilder;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.util.Holder;
import org.junit.jupiter.api.Test;

/** Runs the code of docs/integration.md, and checks that the page shows it as it stands here. */
class IntegrationManualTest {
  private static final Tables TABLES = new Tables(5, 20);
  private static final String SQL = "SELECT COUNT(*), SUM(b.v) FROM a JOIN b ON b.y < a.x";

  private final SchemaPlus schema = TABLES.claiming(10_000);
  private final Host host = new Host(schema);

  private void check(RelNode plan, String operator) {
    assertThat(RelOptUtil.toString(plan)).contains(operator).doesNotContain("Join(");
    assertThat(host.rows(plan)).isEqualTo(host.stockRows(SQL));
  }

  @Test
  void driver() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:faqai:caseSensitive=false")) {
      SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
      TABLES.addTo(root);
      assertThat(Rows.plan(connection, SQL)).contains("EnumerableFaqAi");
      assertThat(Rows.of(connection, SQL)).isEqualTo(host.stockRows(SQL));
    }
  }

  @Test
  void frameworks() throws Exception {
    Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(schema)
                .parserConfig(SqlParser.config().withCaseSensitive(false))
                .sqlToRelConverterConfig(
                    SqlToRelConverter.config().withHintStrategyTable(FaqAiRules.HINTS))
                .programs(FaqAiPrograms.standard(FaqAiMode.AUTO))
                .build());
    RelNode rel = planner.rel(planner.validate(planner.parse(SQL))).project();
    RelTraitSet traits = rel.getTraitSet().replace(EnumerableConvention.INSTANCE);
    RelNode plan = planner.transform(0, traits, rel);
    check(plan, "EnumerableFaqAi");
  }

  @Test
  void hep() {
    RelNode rel = host.logical(SQL);
    HepProgramBuilder program = HepProgram.builder().addMatchOrder(HepMatchOrder.TOP_DOWN);
    FaqAiRules.rules(FaqAiMode.AUTO).forEach(program::addRuleInstance);
    HepPlanner hep = new HepPlanner(program.build());
    hep.setRoot(rel);
    RelNode rewritten = hep.findBestExp();
    rel.getCluster().getPlanner().addRule(FaqAiRules.TO_ENUMERABLE);
    check(standard(rewritten), "EnumerableFaqAi");
  }

  @Test
  void volcano() {
    RelNode rel = host.logical(SQL);
    RelOptPlanner volcano = rel.getCluster().getPlanner();
    FaqAiRules.rules(FaqAiMode.AUTO).forEach(volcano::addRule);
    volcano.addRule(FaqAiRules.TO_ENUMERABLE);
    check(standard(rel), "EnumerableFaqAi");
  }

  @Test
  void rulesOnly() {
    Program program =
        Programs.sequence(FaqAiPrograms.rewriteToWindows(FaqAiMode.AUTO), Programs.standard());
    check(host.plan(SQL, program), "EnumerableWindow");
  }

  @Test
  void rulesOnlyInFrontOfTheJdbcAdapter() throws SQLException {
    String url = "jdbc:duckdb::memory:adapter";
    Program program =
        Programs.sequence(
            FaqAiPrograms.rewriteToWindows(FaqAiMode.AUTO),
            (planner, rel, traits, materializations, lattices) -> {
              planner.removeRule(CoreRules.PROJECT_TO_LOGICAL_PROJECT_AND_WINDOW);
              return rel;
            },
            Programs.standard());
    try (Connection duckDb = TABLES.duckDb(url);
        Connection calcite = DriverManager.getConnection("jdbc:calcite:caseSensitive=false");
        Hook.Closeable unused =
            Hook.PROGRAM.addThread((Consumer<Holder<Program>>) holder -> holder.set(program))) {
      SchemaPlus root = calcite.unwrap(CalciteConnection.class).getRootSchema();
      root.add(
          "db",
          JdbcSchema.create(
              root, "db", JdbcSchema.dataSource(url, null, null, null), null, "main"));
      calcite.setSchema("db");
      String sql = SQL + " AND a.k = b.k";
      assertThat(Rows.plan(calcite, sql))
          .contains("JdbcUnion", " OVER ")
          .doesNotContain("Join", "EnumerableWindow");
      assertThat(Rows.of(calcite, sql)).isEqualTo(Rows.of(duckDb, sql));
    }
  }

  private static RelNode standard(RelNode rel) {
    RelTraitSet traits = rel.getTraitSet().replace(EnumerableConvention.INSTANCE);
    return Programs.standard()
        .run(rel.getCluster().getPlanner(), rel, traits, List.of(), List.of());
  }

  /** The Flink module runs the line that installs it. */
  @Test
  void thePageShowsThisCode() throws IOException {
    String source = Files.readString(Path.of("src/test/java/dev/faqai/IntegrationManualTest.java"));
    List<String> blocks =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/integration.md")))
            .results()
            .map(block -> block.group(1))
            .filter(block -> !block.contains("FaqAiFlink"))
            .toList();
    assertThat(blocks).hasSize(5);
    for (String block : blocks) {
      assertThat(source).containsIgnoringWhitespaces(block.split("  // \\.\\.\\.")[0]);
    }
  }
}
