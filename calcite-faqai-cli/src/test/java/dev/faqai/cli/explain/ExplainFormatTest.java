// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.explain;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.faqai.runtime.engine.explain.Explanation;
import dev.faqai.runtime.engine.explain.Explanation.Analysis;
import dev.faqai.runtime.engine.explain.Explanation.Bag;
import dev.faqai.runtime.engine.explain.Explanation.Operator;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExplainFormatTest {
  private static final List<Bag> PLANNED =
      List.of(
          new Bag(-1, List.of("a.x"), List.of(), List.of(), List.of()),
          new Bag(0, List.of("b.x"), List.of("a.k = b.k"), List.of("a.x < b.x"), List.of()));
  private static final List<Bag> CHOSEN =
      List.of(new Bag(-1, List.of("a.y", "b.y"), List.of(), List.of(), List.of("a.y < b.y")));

  private static Explanation explanation(String output, Analysis run) {
    Operator operator =
        new Operator(
            output, List.of("a", "b"), Map.of("relaxedFaqw", "1"), "1", 1, PLANNED, List.of(), run);
    return new Explanation("Scan", List.of(operator), List.of("a reason"), List.of("a warning"));
  }

  private static Analysis run(long joinRows, long listedRows) {
    return new Analysis(
        List.of(3L, 4L),
        BigInteger.valueOf(joinRows),
        listedRows,
        2,
        Map.of(CHOSEN, 2L),
        4,
        7,
        Map.of(),
        Map.of());
  }

  private static JsonNode json(Analysis run) throws Exception {
    return new ObjectMapper().readTree(ExplainFormat.JSON.render(explanation("COUNT(*)", run)));
  }

  @ParameterizedTest
  @EnumSource(ExplainFormat.class)
  void everyFormatHasTheConditionsTheReasonsAndTheWarnings(ExplainFormat format) {
    assertThat(format.render(explanation("COUNT(*)", null)))
        .contains("a.k = b.k", "a.x < b.x", "a reason", "a warning")
        .endsWith("\n");
  }

  @ParameterizedTest
  @EnumSource(names = {"TEXT", "DOT"})
  void whatARunChoseIsDrawnInPlaceOfWhatWasPlanned(ExplainFormat format) {
    assertThat(format.render(explanation("COUNT(*)", run(12, 5))))
        .contains("where a.y < b.y")
        .doesNotContain("a.x < b.x");
  }

  @Test
  void jsonKeepsThePlannedBagsBesideTheChosenOnes() throws Exception {
    JsonNode operator = json(run(12, 5)).at("/operators/0");
    assertThat(operator.at("/bags/0/parent").isNull()).isTrue();
    assertThat(operator.at("/bags/1/inequalities/0").asText()).isEqualTo("a.x < b.x");
    assertThat(operator.at("/analysis/decompositions/0/parts").asLong()).isEqualTo(2);
    assertThat(operator.at("/analysis/decompositions/0/bags/0/filters/0").asText())
        .isEqualTo("a.y < b.y");
  }

  @Test
  void rowsNeverListedAreNotNegativeWhenRejectedPairsOutnumberTheJoin() throws Exception {
    assertThat(json(run(12, 5)).at("/operators/0/analysis/neverListed").asText()).isEqualTo("7");
    assertThat(json(run(5, 12)).at("/operators/0/analysis/neverListed").asText()).isEqualTo("0");
  }

  @Test
  void aNameStaysText() {
    Explanation odd = explanation("\"x\\N&lt;\ny", null);
    assertThat(ExplainFormat.DOT.render(odd)).contains("\\\"x\\\\N&amp;lt; y\\l");
    assertThat(ExplainFormat.TEXT.render(odd)).startsWith("Rewritten: \"x\\N&lt; y\n");
  }
}
