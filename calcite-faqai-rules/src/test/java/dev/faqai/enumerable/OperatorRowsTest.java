// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.load.Source;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Settings;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.engine.run.QueryRun;
import dev.faqai.support.Queries;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorRowsTest {
  private static final QueryPlan PLAN =
      Queries.operator("SELECT a.x FROM a, b WHERE a.x < b.x").translation().plan();

  private int started;
  private int ended;

  /** Both inputs have 0, 1 and 2 in each field, so that a.x is 0, 0 and 1. */
  private QueryRun run() {
    started++;
    List<Source> sources = new ArrayList<>();
    List<Source.Use> uses = new ArrayList<>();
    for (List<ValueType> types : PLAN.inputs()) {
      List<Column> columns =
          types.stream().map(type -> Column.of(type, new Object[] {0, 1, 2})).toList();
      uses.add(new Source.Use(sources.size(), IntStream.range(0, types.size()).boxed().toList()));
      sources.add(new Source.OfColumns(types, () -> new Chunk(3, columns), 3));
    }
    return new QueryRun(
        PLAN,
        sources,
        uses,
        Settings.parse(name -> null),
        new QueryRun.Host(scalar -> null, RoundingMode.DOWN, () -> false, Duration.ZERO, false));
  }

  @ParameterizedTest
  @CsvSource({"9, 0, 1", "2, 9, 2", "0, 2, 4"})
  void aResultIsComputedAgainUntilItIsKept(int keptAtFirst, int keptLater, int runs) {
    OperatorRows rows = new OperatorRows(this::run, run -> ended++, true, keptAtFirst, keptLater);
    assertThat(started).isZero();
    for (int reader = 0; reader < 4; reader++) {
      assertThat(rows.toList()).containsExactlyInAnyOrder(0, 0, 1);
    }
    assertThat(List.of(started, ended)).containsOnly(runs);
  }

  @Test
  void aRunStartedAheadEndsWithAReaderThatAsksForNothing() {
    OperatorRows rows = new OperatorRows(this::run, run -> ended++, true, 1, 0);
    rows.start();
    rows.enumerator().close();
    assertThat(List.of(started, ended)).containsOnly(1);
  }
}
