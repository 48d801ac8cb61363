// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.column;
import static dev.faqai.runtime.engine.TestPlans.compare;
import static dev.faqai.runtime.engine.TestPlans.execution;
import static dev.faqai.runtime.engine.TestPlans.valuesOf;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Ints;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.load.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiPredicate;
import org.junit.jupiter.api.Test;

class CodesTest {
  private final Random random = new Random(1);

  @Test
  void groupCodesAreEqualExactlyWhereTheValuesAre() {
    List<Column> columns = new ArrayList<>(Table.random(random, 40).chunk().columns());
    columns.add(column(BIGINT, Long.MIN_VALUE, null, Long.MAX_VALUE, 0L, Long.MIN_VALUE));
    columns.add(column(DOUBLE, 0d, -0d, Double.NaN, null, Double.NaN));
    columns.add(column(INTEGER, null, null));
    columns.add(Column.ofCodes(TEXT, new int[] {1, -1, 0, 1}, new Object[] {"a", "b"}));
    for (Column column : columns) {
      assertCodes(Codes.of(execution(), column), List.of(column), Objects::equals);
    }
  }

  @Test
  void keyCodesCompareNumbersByValueAcrossTypesAndScales() {
    Table left = Table.random(random, 25);
    Table right = Table.random(random, 25);
    for (List<Column> key :
        List.of(
            List.of(left.column(INTEGER), right.column(BIGINT)),
            List.of(left.column(INTEGER), right.column(DECIMAL), right.column(MIXED)),
            List.of(left.column(DOUBLE), right.column(DOUBLE)),
            List.of(left.column(TEXT), right.column(TEXT)),
            Collections.nCopies(2, left.column(MIXED)))) {
      assertCodes(
          Codes.ofKey(execution(), key),
          key,
          (x, y) -> (x == null && y == null) || compare(x, y) == 0);
    }
  }

  private static void assertCodes(
      Codes codes, List<Column> columns, BiPredicate<Object, Object> same) {
    List<Object> values = columns.stream().flatMap(column -> valuesOf(column).stream()).toList();
    int[] all = Ints.concat(codes.ofRows().toArray(int[][]::new));
    assertThat(all).hasSameSizeAs(values);
    for (int i = 0; i < all.length; i++) {
      assertThat(all[i]).isBetween(0, codes.count() - 1);
      for (int j = 0; j < i; j++) {
        assertThat(all[i] == all[j]).isEqualTo(same.test(values.get(i), values.get(j)));
      }
    }
    // Only the code of NULL may go unused.
    assertThat(codes.count() - Arrays.stream(all).distinct().count()).isLessThanOrEqualTo(1);
  }
}
