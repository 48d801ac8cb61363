// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.TYPES;
import static dev.faqai.runtime.engine.TestPlans.column;
import static dev.faqai.runtime.engine.TestPlans.execution;
import static dev.faqai.runtime.engine.TestPlans.valuesOf;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Columns, and the {@link ColumnBuilder} that makes them. */
class ColumnTest {
  private final Random random = new Random(1);

  @Test
  void valuesComeBackUnchangedFromSelectionsAndConcatenations() {
    for (ValueType type : TYPES) {
      Table table = Table.random(random, 70);
      List<Object> values = table.rows().stream().map(row -> row[TYPES.indexOf(type)]).toList();
      ColumnBuilder builder = new ColumnBuilder(type, 0);
      values.forEach(builder::add);
      Column column = builder.build();
      int[] rows = random.ints(30, 0, values.size()).toArray();
      assertThat(valuesOf(column)).isEqualTo(values);
      assertThat(valuesOf(column.select(rows)))
          .isEqualTo(Arrays.stream(rows).mapToObj(values::get).toList());
      for (int length : new int[] {1, 9}) {
        assertThat(
                valuesOf(
                    Column.concat(
                        Lists.partition(values, length).stream()
                            .map(part -> column(type, part.toArray()))
                            .toList())))
            .isEqualTo(values);
      }
    }
  }

  @Test
  void decimalsAreLongsWhileTheyShareAScaleAndFit() {
    BigDecimal longest = new BigDecimal("-999999999999999.999");
    assertThat(column(DECIMAL, null, longest, new BigDecimal("0.001")))
        .isInstanceOfSatisfying(
            Column.OfLongs.class,
            longs -> {
              assertThat(longs.scale()).isEqualTo(3);
              assertThat(longs.values()).endsWith(-999_999_999_999_999_999L, 1L);
            });
    for (String odd : List.of("0.10", "9999999999999999.999")) {
      Column boxed = column(DECIMAL, null, longest, new BigDecimal(odd), longest);
      assertThat(boxed).isInstanceOf(Column.OfObjects.class);
      assertThat(valuesOf(boxed)).containsExactly(null, longest, new BigDecimal(odd), longest);
    }
  }

  @Test
  void aNumberOfAnotherClassTakesThatOfItsType() {
    assertThat(column(DECIMAL, 3, 0.1).get(1)).isEqualTo(new BigDecimal("0.1"));
    assertThat(column(BIGINT, 3).get(0)).isEqualTo(3L);
    assertThat(column(DOUBLE, 3).get(0)).isEqualTo(3d);
  }

  @Test
  void theExtentLeavesOutNullsAndWhatLiesBeyondTheSize() {
    BitSet nulls = BitSet.valueOf(new long[] {0b00101});
    assertThat(new Column.OfLongs(BIGINT, 4, nulls, new long[] {-99, 7, 99, 5, 100}, 0).extent())
        .isEqualTo(new Extent(5, 7));
    assertThat(new Column.OfLongs(BIGINT, 1, nulls, new long[] {3}, 0).extent().isEmpty()).isTrue();
  }

  @Test
  void nullsAndNaNsAreUnordered() {
    Column column = column(DOUBLE, 1d, Double.NaN, null, Double.POSITIVE_INFINITY);
    assertThat(column.unordered().stream()).containsExactly(1, 2);
    assertThat(column.nulls().stream()).containsExactly(2);
  }

  @Test
  void aCodedColumnMapsEachDistinctValueOnce() {
    Column.OfObjects column =
        (Column.OfObjects) Column.ofCodes(TEXT, new int[] {1, -1, 0, 1}, new Object[] {"a", "bb"});
    List<Object> seen = new ArrayList<>();
    assertThat(valuesOf(column)).containsExactly("bb", null, "a", "bb");
    assertThat(column.map(execution(), text -> seen.add(text) ? text.toString().length() : 0, -7))
        .containsExactly(2, -7, 1, 2);
    assertThat(seen).containsExactly("a", "bb");
  }
}
