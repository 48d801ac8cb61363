// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.REAL;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.TINYINT;
import static dev.faqai.runtime.engine.TestPlans.TYPES;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueTypeTest {
  @ParameterizedTest
  @CsvSource({
    "TINYINT, 127, Byte",
    "SMALLINT, 32767, Short",
    "INTEGER, 2147483647, Integer",
    "BIGINT, 9223372036854775807, Long"
  })
  void anIntegerTypeHoldsAndBoxesExactlyItsRange(ValueType.Kind kind, long greatest, String boxed) {
    ValueType type = ValueType.of(kind);
    for (long end : new long[] {greatest, -greatest - 1}) {
      BigInteger beyond = BigInteger.valueOf(end).add(BigInteger.valueOf(Long.signum(end)));
      assertThat(type.holds(end) && type.holds(BigInteger.valueOf(end))).isTrue();
      assertThat(type.holds(beyond)).isFalse();
      // Beyond a BIGINT, a long wraps round.
      assertThat(type.holds(beyond.longValue())).isEqualTo(kind == ValueType.Kind.BIGINT);
      assertThat(type.box(end).getClass().getSimpleName()).isEqualTo(boxed);
      assertThat(ValueType.unbox(type.box(end))).isEqualTo(end);
    }
  }

  @Test
  void booleansAreLongsButNotNumbers() {
    assertThat(TYPES)
        .filteredOn(ValueType::isLong)
        .containsExactly(BOOLEAN, TINYINT, INTEGER, BIGINT);
    assertThat(TYPES).filteredOn(type -> !type.isNumber()).containsExactly(BOOLEAN, TEXT);
    assertThat(Stream.of(false, true)).map(ValueType::unbox).containsExactly(0L, 1L);
    assertThat(List.of(BOOLEAN.box(0L), BOOLEAN.box(1L))).containsExactly(false, true);
  }

  @Test
  void aCastWidensIfItKeepsTheFraction() {
    List<ValueType> numbers = List.of(INTEGER, DECIMAL, MIXED, REAL, DOUBLE);
    assertThat(numbers).filteredOn(DOUBLE::widens).isEqualTo(numbers);
    assertThat(numbers).filteredOn(DECIMAL::widens).containsExactly(INTEGER, DECIMAL);
    assertThat(numbers).filteredOn(BIGINT::widens).containsExactly(INTEGER);
    assertThat(REAL.widens(BIGINT)).isFalse();
  }
}
