// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.primitives.Longs;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EdgeCoversTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "ab,bc - 0",
        "ab,bc abc 2",
        "ab,bc,ac abc 3/2",
        "ab,bc,cd,de,ae abcde 5/2",
        "abc,abd,acd,bcd abcd 4/3",
        "abc,ade,afg,bdf,beg,cdg,cef abcdefg 7/3"
      })
  void knownNumbers(String skeleton, String bag, String number) {
    assertThat(EdgeCovers.number(Shapes.parse(skeleton, "-", "-"), Shapes.set(bag)))
        .hasToString(number);
  }

  @Test
  void sizesChooseBetweenTheCoversOfATriangle() {
    Shape triangle = Shapes.cycle(3);
    assertThat(EdgeCovers.log2Bound(triangle, new double[] {10, 10, 10}, 7))
        .isCloseTo(15, within(1e-9));
    assertThat(EdgeCovers.log2Bound(triangle, new double[] {2, 3, 20}, 7))
        .isCloseTo(5, within(1e-9));
    assertThat(EdgeCovers.log2Bound(triangle, new double[] {Double.NEGATIVE_INFINITY, 3, 20}, 7))
        .isCloseTo(3, within(1e-9));
  }

  @Test
  void shortcutsKeepTheOptimum() {
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      Shape shape = Shapes.random(random, 8);
      double[] sizes = random.ints(shape.skeleton().size(), 0, 6).asDoubleStream().toArray();
      long bag = 1 | random.nextInt(256) | random.nextInt(256);
      assertThat(EdgeCovers.log2Bound(shape, sizes, bag))
          .as("seed %d", seed)
          .isCloseTo(
              LinearPrograms.cover(Longs.toArray(shape.skeleton()), sizes, bag), within(1e-9));
    }
  }

  @Test
  void rejectsWhatItCannotBound() {
    Shape triangle = Shapes.cycle(3);
    assertThatThrownBy(() -> EdgeCovers.number(triangle, 8)).hasMessageContaining("Variable 3");
    assertThatThrownBy(() -> EdgeCovers.log2Bound(triangle, new double[2], 7))
        .hasMessageContaining("2 sizes for 3");
    assertThatThrownBy(() -> EdgeCovers.log2Bound(triangle, new double[] {1, Double.NaN, 1}, 7))
        .hasMessageContaining("edge 1 is NaN");
  }
}
