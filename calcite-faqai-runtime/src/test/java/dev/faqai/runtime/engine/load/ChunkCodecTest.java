// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.TYPES;
import static dev.faqai.runtime.engine.TestPlans.column;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.faqai.runtime.engine.TestPlans;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.ValueType;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkCodecTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 200})
  void aChunkOfEveryTypeComesBackUnchanged(int size) throws IOException {
    assertRoundTrip(Table.random(new Random(size), size).chunk());
  }

  @Test
  void extremeValuesComeBackUnchanged() throws IOException {
    assertRoundTrip(
        new Chunk(
            4,
            List.of(
                column(BIGINT, Long.MIN_VALUE, Long.MAX_VALUE, null, 0L),
                column(DOUBLE, -0d, Double.NaN, Double.MIN_VALUE, Double.NEGATIVE_INFINITY),
                column(
                    MIXED,
                    new BigDecimal("-1E+40"),
                    new BigDecimal("9".repeat(60)),
                    new BigDecimal("0.000"),
                    null),
                column(TEXT, "", "\u00ff?", "half a pair \ud800", "\u4e16".repeat(5000)))));
  }

  @Test
  void theHostsObjectsComeBackWhetherOrNotTheyCanBeSerialized() throws IOException {
    ValueType other = ValueType.of(ValueType.Kind.OTHER);
    for (Object value : List.of(new UUID(1, 2), new Object(), new EqualOnlyToItself())) {
      assertRoundTrip(
          new Chunk(
              3,
              List.of(
                  column(other, value, null, List.of(1)), column(other, "text", value, value))));
    }
  }

  @Test
  void aRowNeedsNothingButItsBytesAndTypes() {
    assertThat(Table.random(new Random(1), 20).rows())
        .allSatisfy(
            row ->
                assertThat(ChunkCodec.decodeRow(TYPES, ChunkCodec.encodeRow(TYPES, row)))
                    .isEqualTo(row));
  }

  private static void assertRoundTrip(Chunk chunk) throws IOException {
    ChunkCodec codec = new ChunkCodec(chunk.size(), Lists.transform(chunk.columns(), Column::type));
    assertThat(codec.decode(codec.encode(chunk)).columns())
        .map(TestPlans::valuesOf)
        .isEqualTo(Lists.transform(chunk.columns(), TestPlans::valuesOf));
  }

  private static final class EqualOnlyToItself implements Serializable {
    private static final long serialVersionUID = 1L;
  }
}
