// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.support.Queries;
import dev.faqai.table.ColumnVector;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class ColumnarScanTest {
  private static final ValueType TEXT = ValueType.of(ValueType.Kind.COMPARABLE);

  @Test
  void vectorsBecomeColumnsOfTheirTypes() {
    BitSet second = BitSet.valueOf(new long[] {0b10});
    Chunk chunk =
        ColumnarScan.toChunk(
            List.of(
                new ValueType(ValueType.Kind.DECIMAL, 5, 2),
                ValueType.of(ValueType.Kind.REAL),
                TEXT,
                ValueType.INTEGER),
            List.of(
                new ColumnVector.Longs(new long[] {150, 0}, second),
                new ColumnVector.Doubles(new double[] {0.5, 0}, second),
                new ColumnVector.Strings(new int[] {1, -1}, new String[] {"a", "b"}),
                new ColumnVector.Boxed(new Object[] {7, null})));
    assertThat(chunk.columns())
        .extracting(column -> column.get(0))
        .containsExactly(new BigDecimal("1.50"), 0.5f, "b", 7);
    assertThat(chunk.columns()).allMatch(column -> column.get(1) == null);
  }

  @Test
  void missingOrUnevenColumnsAreRefused() {
    ColumnVector one = new ColumnVector.Boxed(new Object[1]);
    for (List<ColumnVector> vectors :
        List.of(List.of(one), List.of(one, new ColumnVector.Boxed(new Object[2])))) {
      assertThatThrownBy(() -> ColumnarScan.toChunk(List.of(TEXT, TEXT), vectors))
          .hasMessageContaining("A ColumnarTable must");
    }
  }

  @Test
  void aTableWithoutColumnsHasNoSuchScan() {
    assertThat(ColumnarScan.of(Queries.HOST.logical("SELECT x FROM a"))).isNull();
  }
}
