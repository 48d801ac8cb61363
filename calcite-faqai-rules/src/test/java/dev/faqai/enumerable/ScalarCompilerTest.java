// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.planner.query.Fields;
import dev.faqai.planner.translate.Translator;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.support.Queries;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.DataContexts;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.validate.SqlConformanceEnum;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScalarCompilerTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "c.x - a.n * c.x",
        "a.d + b.f",
        "b.s || a.s",
        "a.x < b.x OR c.k = 1",
        "EXTRACT(HOUR FROM b.ts)",
        "UPPER('a')"
      })
  void aScalarTakesItsOwnFieldsAndHasCalcitesValue(String sql) {
    Project select = Queries.select(sql);
    RexNode expression = select.getProjects().get(0);
    RexBuilder rex = select.getCluster().getRexBuilder();
    Translator translator = new Translator(rex, new Fields(Queries.scans(select)));
    Scalar scalar = translator.scalar(expression);
    ScalarCompiler compiler =
        new ScalarCompiler(
            translator.expressions(),
            rex,
            (JavaTypeFactory) rex.getTypeFactory(),
            SqlConformanceEnum.DEFAULT);
    compiler.check();
    Function<Object[], Object> compiled = compiler.bind(DataContexts.EMPTY).compile(scalar);
    Function<Object[], Object> expected = Queries.stock(select, expression);
    List<Integer> read = RelOptUtil.InputFinder.bits(expression).asList();
    for (Object[] row : Queries.product()) {
      assertThat(compiled.apply(read.stream().map(field -> row[field]).toArray()))
          .isEqualTo(expected.apply(row));
    }
  }
}
