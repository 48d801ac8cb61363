// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class WidthsTest {
  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "widths.tsv", delimiter = '\t', numLinesToSkip = 1)
  void referenceWidths(ArgumentsAccessor row) {
    Hypergraph.Builder builder = Hypergraph.builder();
    forEachSet(row.getString(1), builder::edge);
    forEachSet(row.getString(2), builder::ligament);
    forEachSet(row.getString(3), builder::free);
    Hypergraph hypergraph = builder.build();
    List<Object> expected = row.toList().subList(4, 10);

    assertThat(six(Widths.of(hypergraph))).isEqualTo(expected);
    assertThat(six(Widths.of(Shapes.withPrivateVariables(hypergraph.shape()))))
        .as("as SQL gives it, within the planner's budget")
        .isEqualTo(expected);
  }

  @Test
  void widthsAreOrderedOnRandomHypergraphs() {
    int splittingHelps = 0;
    for (int seed = 0; seed < 400; seed++) {
      Shape shape = Shapes.random(new Random(seed), 4 + seed % 3);
      Widths w = Widths.of(hypergraph(shape));
      assertThat(six(w)).as("seed %d", seed).noneMatch(width -> width.startsWith("<="));
      Fraction faqw = w.faqw().value();
      assertAscending(shape, w.subw(), w.sharpSubw(), w.faqw());
      assertAscending(shape, w.relaxedSubw(), w.relaxedSharpSubw(), w.relaxedFaqw(), w.faqw());
      assertAscending(shape, w.relaxedSubw(), w.subw());
      assertAscending(shape, w.relaxedSharpSubw(), w.sharpSubw());
      assertThat(w.relaxedFaqw().value())
          .isGreaterThanOrEqualTo(Fraction.of(faqw.numerator(), 2 * faqw.denominator()));
      splittingHelps += w.relaxedSharpSubw().equals(w.relaxedFaqw()) ? 0 : 1;
    }
    assertThat(splittingHelps).isGreaterThan(10);
  }

  @Test
  void boundsUnderASmallBudgetAreLabelledAndTrue() {
    Shape cycle = Shapes.cycle(6);
    Decompositions decompositions = Decompositions.of(cycle);
    assertThat(new WidthCalculator(cycle, decompositions, 0).sharpSubw()).hasToString("<=2");
    Width bound = new WidthCalculator(cycle, decompositions, 60_000_000).sharpSubw();
    assertThat(bound.exact()).isFalse();
    assertThat(bound.value()).isBetween(Fraction.of(5, 3), Fraction.of(2));
  }

  @Test
  void largeShapesGetBoundsOrMatchALowerBound() {
    assertThat(six(Widths.of(Shapes.withPrivateVariables(Shapes.cycle(12))))).containsOnly("<=2");
    assertThat(six(Widths.of(Shapes.sum(40)))).containsExactly("40", "20", "40", "20", "40", "20");
  }

  @Test
  void noVariablesHaveWidthZero() {
    assertThat(six(Widths.of(Hypergraph.builder().edge().build()))).containsOnly("0");
  }

  @ParameterizedTest
  @CsvSource({"1,2", "1,3"})
  void foldedCyclesMeetThePapersBound(int m, int k) {
    Hypergraph.Builder builder = Hypergraph.builder();
    for (int layer = 0; layer < 2 * k; layer++) {
      for (int pair = 0; pair < m * m; pair++) {
        builder.edge(layer + "." + pair / m, (layer + 1) % (2 * k) + "." + pair % m);
      }
    }
    Widths widths = Widths.of(builder.build());
    assertThat(widths.faqw().value()).isGreaterThanOrEqualTo(Fraction.of(2L * m));
    assertThat(widths.sharpSubw().exact()).isTrue();
    assertThat(widths.sharpSubw().value()).isLessThanOrEqualTo(Fraction.of(m * (2L * k - 1), k));
  }

  @Test
  @Tag("long")
  void twoFoldFourCycleMeetsThePapersBound() {
    foldedCyclesMeetThePapersBound(2, 2);
  }

  @Test
  void interruptionCancelsAndLeavesNothingHalfDone() {
    Widths widths = Widths.of(Shapes.parse("pq,qr,rs,ps", "-", "-"));
    widths.faqw();
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(widths::sharpSubw).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(widths.sharpSubw()).hasToString("3/2");
  }

  @Test
  void builderNamesTheVariableAtFault() {
    assertThatThrownBy(() -> Hypergraph.builder().edge("a").ligament("a", "z").build())
        .hasMessageContaining("'z' is in no table");
    Hypergraph.Builder full = Hypergraph.builder();
    for (int i = 0; i < 64; i++) {
      full.edge("v" + i);
    }
    assertThat(Widths.of(full.filter("v0", "v63").build()).faqw()).hasToString("2");
    assertThatThrownBy(() -> full.edge("v64")).hasMessageContaining("'v64' exceeds the limit");
  }

  @Test
  void hypergraphPrintsAsItWasBuilt() {
    assertThat(Hypergraph.builder().edge("a", "b").edge("c").ligament("b", "c").free("a").build())
        .hasToString("edge(a,b), edge(c), ligament(b,c), free(a)");
  }

  private static void assertAscending(Shape shape, Width... widths) {
    assertThat(Arrays.stream(widths).map(Width::value).toList()).as("%s", shape).isSorted();
  }

  private static Hypergraph hypergraph(Shape shape) {
    Hypergraph.Builder builder = Hypergraph.builder().free(names(shape.free()));
    shape.skeleton().forEach(set -> builder.edge(names(set)));
    shape.ligaments().forEach(set -> builder.ligament(names(set)));
    shape.filters().forEach(set -> builder.filter(names(set)));
    return builder.build();
  }

  private static String[] names(long set) {
    return BitSet.valueOf(new long[] {set}).stream()
        .mapToObj(Integer::toString)
        .toArray(String[]::new);
  }

  private static void forEachSet(String text, Consumer<String[]> action) {
    if (!text.equals("-")) {
      Arrays.stream(text.split(",")).map(set -> set.split("")).forEach(action);
    }
  }

  private static List<String> six(Widths w) {
    return Stream.of(
            w.faqw(),
            w.relaxedFaqw(),
            w.subw(),
            w.relaxedSubw(),
            w.sharpSubw(),
            w.relaxedSharpSubw())
        .map(Width::toString)
        .toList();
  }
}
