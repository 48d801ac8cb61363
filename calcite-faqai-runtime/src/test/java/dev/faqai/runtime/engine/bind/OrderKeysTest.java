// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.REAL;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.TINYINT;
import static dev.faqai.runtime.engine.TestPlans.column;
import static dev.faqai.runtime.engine.TestPlans.compare;
import static dev.faqai.runtime.engine.TestPlans.execution;
import static dev.faqai.runtime.engine.TestPlans.valuesOf;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Longs;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.load.ColumnBuilder;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class OrderKeysTest {
  /** Around the greatest character that a prefix tells apart, and the one that it pads with. */
  private static final String LETTERS = "aa\0\u00fe\u00ff\u0100\u4e00";

  @Test
  void stringsGetKeysInTheirOrder() {
    Random random = new Random(1);
    List<String> texts = new ArrayList<>();
    ColumnBuilder column = new ColumnBuilder(ValueType.of(ValueType.Kind.COMPARABLE), 0);
    for (int row = 0; row < 400; row++) {
      StringBuilder text = new StringBuilder("a".repeat(random.nextInt(9)));
      random
          .ints(random.nextInt(4), 0, LETTERS.length())
          .forEach(i -> text.append(LETTERS.charAt(i)));
      texts.add(text.toString());
      column.add(text.toString());
    }
    column.add(null);
    Execution execution = new Execution(1, 1L << 30, Tuning.DEFAULT, () -> false, Duration.ZERO);
    OrderKeys keys = OrderKeys.forExtremes(execution, column.build());
    long[] ofRows = keys.ofRows().get(0);
    for (int i = 0; i < texts.size(); i++) {
      assertThat(keys.value().apply(ofRows[i])).isEqualTo(texts.get(i));
      for (int j = 0; j < i; j++) {
        assertThat(Long.compare(ofRows[i], ofRows[j]))
            .isEqualTo(Integer.signum(texts.get(i).compareTo(texts.get(j))));
      }
    }
  }

  @Test
  void keysOfSeveralColumnsCompareAsTheirValuesAndHaveRoomToSpare() {
    for (List<Column> columns : comparableColumns()) {
      List<Object> values = columns.stream().flatMap(column -> valuesOf(column).stream()).toList();
      List<long[]> ofRows = OrderKeys.forComparing(execution(), columns).ofRows();
      long[] keys =
          Longs.concat(Arrays.copyOf(ofRows.get(0), columns.get(0).size()), ofRows.get(1));
      for (int i = 0; i < values.size(); i++) {
        assertThat(keys[i]).isStrictlyBetween(-Long.MAX_VALUE, Long.MAX_VALUE);
        for (int j = 0; j < i; j++) {
          assertThat(Long.compare(keys[i], keys[j]))
              .isEqualTo((int) Math.signum(compare(values.get(i), values.get(j))));
        }
      }
    }
  }

  @Test
  void aRankCountsTheDistinctValuesBelowInAllColumns() {
    for (List<Column> columns : comparableColumns()) {
      TreeSet<Object> distinct = new TreeSet<>((x, y) -> (int) Math.signum(compare(x, y)));
      columns.forEach(column -> distinct.addAll(valuesOf(column)));
      Codes ranks = OrderKeys.forComparing(execution(), columns).ranks(execution(), columns);
      assertThat(ranks.count()).isEqualTo(distinct.size());
      for (int i = 0; i < columns.size(); i++) {
        assertThat(ranks.ofRows().get(i))
            .containsExactly(
                valuesOf(columns.get(i)).stream()
                    .mapToInt(value -> distinct.headSet(value).size())
                    .toArray());
      }
    }
  }

  @Test
  void extremesTellTheZerosApartPutNaNLastAndGiveTheirValuesBack() {
    for (Column ascending :
        List.of(
            column(
                DOUBLE,
                Double.NEGATIVE_INFINITY,
                -1d,
                -0d,
                0d,
                Double.POSITIVE_INFINITY,
                Double.NaN),
            column(REAL, -0.1f, -0f, 0f, Float.NaN),
            column(BIGINT, Long.MIN_VALUE, 0L, Long.MAX_VALUE),
            column(DECIMAL, new BigDecimal("-0.50"), new BigDecimal("1.25")))) {
      OrderKeys keys = OrderKeys.forExtremes(execution(), ascending);
      long[] ofRows = Arrays.copyOf(keys.ofRows().get(0), ascending.size());
      assertThat(ofRows).isSorted().doesNotHaveDuplicates();
      assertThat(Arrays.stream(ofRows).mapToObj(keys.value())).isEqualTo(valuesOf(ascending));
    }
  }

  /** Pairs without NULLs, whose keys mean nothing. */
  private static List<List<Column>> comparableColumns() {
    Table table = Table.random(new Random(1), 30);
    Function<ValueType, Column> of =
        type ->
            column(type, valuesOf(table.column(type)).stream().filter(Objects::nonNull).toArray());
    return List.of(
        List.of(of.apply(TINYINT), of.apply(BIGINT)),
        List.of(of.apply(INTEGER), of.apply(DECIMAL)),
        List.of(of.apply(MIXED), of.apply(DECIMAL)),
        List.of(of.apply(TEXT), column(TEXT, "", "t1", "u")),
        List.of(of.apply(DOUBLE), column(DOUBLE, -0d, Double.NEGATIVE_INFINITY, Double.MAX_VALUE)),
        List.of(of.apply(BIGINT), column(BIGINT, Long.MAX_VALUE, 0L, Long.MIN_VALUE)));
  }
}
