// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import static dev.faqai.runtime.engine.TestPlans.TYPES;
import static dev.faqai.runtime.engine.TestPlans.equal;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.inner;
import static dev.faqai.runtime.engine.TestPlans.leftJoin;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.TestPlans.plan;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.faqai.runtime.engine.TestPlans;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.Variant;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoaderTest {
  private static final Formula BELOW = less(field(0, INTEGER), field(1, INTEGER));
  private static final List<Variant> JOIN = List.of(inner(0b11, BELOW));
  private static final Table EMPTY = new Table(List.of());
  private static final Table SMALL = Table.random(new Random(1), 5);

  /** Several times the memory. */
  private static final Table LARGE = Table.random(new Random(2), 1000);

  private static final long MEMORY = 1 << 16;

  private final RuntimeException failure = new IllegalStateException("the source broke");
  private final List<String> log = new ArrayList<>();
  private Store store;

  @TempDir Path folder;

  @Test
  void sourcesAreReadOneAtATimeTheSmallestEstimateFirst() {
    try (Loader loader =
        loader(JOIN, SMALL.source("a", log, 9, null), SMALL.source("b", log, 2, null))) {
      assertThat(log).isEmpty();
      assertThat(loader.load()).isEqualTo(Store.NONE);
      assertThat(log).containsExactly("open b", "close b", "open a", "close a");
      assertThat(loader.rowsRead(0)).isEqualTo(5);
      assertRows(store.blocks(0), SMALL);
    }
  }

  @Test
  void aSourceIsNotOpenedOnceAnEmptyOneHasMadeItIrrelevant() {
    try (Loader loader = loader(JOIN, SMALL.source("a", log), EMPTY.source("b", log))) {
      loader.load();
      assertThat(log).containsExactly("open b", "close b");
    }
    try (Loader loader = loader(leftJoin(BELOW), SMALL.source("a", log), EMPTY.source("b", log))) {
      loader.load();
      assertRows(store.blocks(0), SMALL);
    }
  }

  @Test
  void aFailureIsRaisedOnlyIfTheSourcesRowsMatter() {
    Source broken = SMALL.source("a", log, -1, failure);
    try (Loader loader = loader(JOIN, broken, EMPTY.source("b", log))) {
      assertThat(loader.load()).isEqualTo(Store.NONE);
    }
    try (Loader loader = loader(JOIN, broken, SMALL.source("b", log))) {
      assertThatThrownBy(loader::load).isSameAs(failure);
    }
  }

  @Test
  void aLargeLastSourceIsStreamedInChunksOfTheGivenSize() {
    try (Loader loader = loader(JOIN, SMALL.source("a", log), LARGE.source("b", log))) {
      assertThat(loader.load()).isEqualTo(1);
      assertThat(loader.rowsRead(1)).isLessThan(1000);
      List<Block> chunks =
          ImmutableList.copyOf(loader.stream(Table.use(1), new Block.Size(64, MEMORY, 0)));
      assertThat(chunks).allMatch(chunk -> chunk.rows() <= 64);
      assertRows(chunks, LARGE);
      assertThat(log).endsWith("close b");
    }
  }

  @Test
  void aLargeSourceIsStoredIfTheAnswerIsNotLinearInItOrItSharesAKey() {
    for (List<Variant> variants :
        List.of(
            leftJoin(BELOW), List.of(inner(0b11, equal(field(0, INTEGER), field(1, INTEGER)))))) {
      try (Loader loader = loader(variants, LARGE.source("a", log), LARGE.source("b", log))) {
        assertThat(loader.load()).isEqualTo(Store.NONE);
        assertThat(store.blocks(1)).hasSizeGreaterThan(1);
        assertRows(store.blocks(1), LARGE);
      }
    }
  }

  @Test
  void withNowhereToSpillALargeSourceWaitsOpenAndIsStreamed() {
    folder = folder.resolve("missing");
    try (Loader loader = loader(JOIN, LARGE.source("a", log, 1, null), SMALL.source("b", log))) {
      assertThat(loader.load()).isEqualTo(0);
      assertThat(log).containsExactly("open a", "open b", "close b");
    }
    assertThat(log).endsWith("close a");
  }

  @Test
  void columnsInMemoryAreTakenWithoutACopy() {
    Chunk chunk = LARGE.chunk();
    try (Loader loader =
        loader(JOIN, SMALL.source("a", log), new Source.OfColumns(TYPES, () -> chunk, 1000))) {
      assertThat(loader.load()).isEqualTo(Store.NONE);
      assertThat(store.blocks(1)).map(Block::fetch).containsExactly(chunk);
    }
  }

  private Loader loader(List<Variant> variants, Source... sources) {
    Execution execution = new Execution(1, MEMORY, Tuning.DEFAULT, () -> false, Duration.ZERO);
    store =
        new Store(
            execution, List.of(sources), List.of(Table.use(0), Table.use(1)), 8, folder.toString());
    return new Loader(execution, plan(Output.GROUPS, variants, List.of()), List.of(sources), store);
  }

  private static void assertRows(List<Block> blocks, Table table) {
    assertThat(Chunk.concat(blocks.stream().map(Block::fetch).toList()).columns())
        .map(TestPlans::valuesOf)
        .isEqualTo(Lists.transform(table.chunk().columns(), TestPlans::valuesOf));
  }
}
