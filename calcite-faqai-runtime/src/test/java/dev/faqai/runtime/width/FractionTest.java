// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class FractionTest {
  @Test
  void isKeptInLowestTerms() {
    assertThat(Fraction.of(6, 4)).isEqualTo(Fraction.of(-3, -2)).hasToString("3/2");
    assertThat(Fraction.of(4, -2)).hasToString("-2");
    assertThat(Fraction.of(0, -7)).isEqualTo(Fraction.of(0));
    assertThatThrownBy(() -> Fraction.of(1, 0)).hasMessageContaining("denominator");
  }

  @Test
  void comparesWithoutOverflow() {
    long max = Long.MAX_VALUE;
    assertThat(Fraction.of(max, max - 1)).isLessThan(Fraction.of(max - 1, max - 2));
  }

  @Test
  void isRecoveredFromARoundedValue() {
    for (int denominator = 1; denominator < 100; denominator++) {
      for (int numerator = 0; numerator < 300; numerator++) {
        Fraction fraction = Fraction.of(numerator, denominator);
        assertThat(Fraction.nearest(fraction.doubleValue() + 1e-12)).isEqualTo(fraction);
        assertThat(Fraction.nearest(fraction.doubleValue() - 1e-12)).isEqualTo(fraction);
      }
    }
  }
}
