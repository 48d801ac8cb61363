// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.REAL;
import static dev.faqai.runtime.engine.TestPlans.TINYINT;
import static dev.faqai.runtime.engine.TestPlans.decimal;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExactNumberTest {
  private static final List<Object> VALUES =
      List.of(
          0,
          -0d,
          (byte) 1,
          -7,
          250,
          Long.MIN_VALUE,
          Long.MAX_VALUE,
          0.1,
          0.1f,
          -2.5,
          1e300,
          Double.MIN_VALUE,
          new BigDecimal("0.1"),
          new BigDecimal("-2.500"),
          new BigDecimal("25E+1"),
          new BigDecimal("0.00"),
          new BigDecimal("123456789012345678901234567890.5"));

  @Test
  void arithmeticAndOrderAreThoseOfTheExactValues() {
    for (List<Object> pair : Lists.cartesianProduct(VALUES, VALUES)) {
      ExactNumber x = ExactNumber.ofValue(pair.get(0));
      ExactNumber y = ExactNumber.ofValue(pair.get(1));
      BigDecimal a = decimal(pair.get(0));
      BigDecimal b = decimal(pair.get(1));
      assertThat(Stream.of(x.plus(y), x.minus(y), x.times(y), x.min(y), x.max(y), x.abs()))
          .map(ExactNumber::toDecimal)
          .usingElementComparator(Comparator.naturalOrder())
          .containsExactly(a.add(b), a.subtract(b), a.multiply(b), a.min(b), a.max(b), a.abs());
      assertThat(x.compareTo(y)).isEqualTo(a.compareTo(b));
      assertThat(x.reduced().equals(y.reduced())).isEqualTo(a.compareTo(b) == 0);
      ExactNumber unit = x.commonUnit(y);
      assertThat(x.isMultipleOf(unit) && y.isMultipleOf(unit)).isTrue();
      assertThat(new BigDecimal(x.in(unit)).multiply(unit.toDecimal())).isEqualByComparingTo(a);
    }
  }

  @Test
  void aSumOfTwoDoublesRoundsAsTheirOwnDoes() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      double x = Math.scalb(random.nextGaussian(), random.nextInt(600) - 300);
      double y = Math.scalb(random.nextGaussian(), Math.getExponent(x) - random.nextInt(70));
      assertThat(ExactNumber.ofValue(x).plus(ExactNumber.ofValue(y)).toDouble()).isEqualTo(x + y);
    }
    assertThat(ExactNumber.ofValue(Double.MAX_VALUE).times(ExactNumber.of(2)).toDouble())
        .isInfinite();
  }

  @Test
  void aReciprocalIsExactIfItTerminates() {
    assertThat(ExactNumber.of(-80).reciprocal().toDecimal()).isEqualByComparingTo("-0.0125");
    assertThat(ExactNumber.of(3).reciprocal().toDecimal())
        .isEqualByComparingTo("0." + "3".repeat(ExactNumber.RECIPROCAL_DIGITS));
  }

  @Test
  void aZeroKeepsItsScaleOnlyInTheCommonUnit() {
    ExactNumber zero = ExactNumber.ofValue(new BigDecimal("0.000"));
    assertThat(ExactNumber.ONE.plus(zero).scale()).isZero();
    assertThat(ExactNumber.ONE.plusInCommonUnit(zero).scale()).isEqualTo(3);
  }

  @Test
  void aRowValueHasItsTypesClassAndLosesNoDigit() {
    ExactNumber eighth = ExactNumber.ofValue(0.125);
    assertThat(ExactNumber.ofValue(12d).toValue(TINYINT, 0)).isEqualTo((byte) 12);
    assertThat(eighth.toValue(REAL, 0)).isEqualTo(0.125f);
    assertThat(eighth.toValue(DECIMAL, 5)).isEqualTo(new BigDecimal("0.12500"));
    assertThat(eighth.toValue(DECIMAL, 1)).isEqualTo(new BigDecimal("0.125"));
    assertThatThrownBy(() -> eighth.toValue(BIGINT, 0)).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void onlyInfinitiesAndNaNsAreNotFinite() {
    assertThat(VALUES).allMatch(ExactNumber::isFinite);
    assertThat(List.<Object>of(Double.NaN, Float.NEGATIVE_INFINITY))
        .noneMatch(ExactNumber::isFinite);
  }
}
