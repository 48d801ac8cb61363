// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.width.PolymatroidCone.Inequality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PolymatroidConeTest {
  @Test
  void someEPolymatroidIsNoPolymatroid() {
    double[] bySize = {0, 0.5, 1, 1, 1.5};
    double[] h = IntStream.range(0, 16).mapToDouble(s -> bySize[Integer.bitCount(s)]).toArray();
    assertThat(PolymatroidCone.inequalities(4, new long[] {1, 2, 4, 8}))
        .allMatch(inequality -> inequality.excess(h) <= 0);
    assertThat(PolymatroidCone.inequalities(4, new long[] {15}))
        .anyMatch(inequality -> inequality.excess(h) > 0);
  }

  @Test
  void polymatroidsNeedOnlyTheElementalInequalities() {
    assertThat(PolymatroidCone.inequalities(5, new long[] {31})).hasSize(5 + 10 * 8);
  }

  @Test
  void optimaEqualThoseOfTheDefinitionInFull() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      long[] edges = Longs.toArray(Shapes.random(random, 5).skeleton());
      long[] bags = random.longs(4, 1, 32).map(bag -> bag | random.nextInt(32)).toArray();
      List<Inequality> definition = new ArrayList<>();
      for (int x = 0; x < 32; x++) {
        for (int y = x + 1; y < 32; y++) {
          if (Variables.covers(y, x)) {
            definition.add(new Inequality(x, 0, y, 0));
          } else if (Families.isInsideAny(x & y, edges)) {
            definition.add(new Inequality(x | y, x & y, x, y));
          }
        }
      }
      double[] h = solve(edges, PolymatroidCone.inequalities(5, edges), bags);
      assertThat(definition).as("seed %d", seed).allMatch(each -> each.excess(h) < 1e-9);
      assertThat(least(h, bags))
          .isCloseTo(least(solve(edges, definition, bags), bags), within(1e-9));
    }
  }

  private static double[] solve(long[] edges, List<Inequality> cone, long[] bags) {
    return LinearPrograms.maximizeLeast(5, edges, cone, bags, new Budget(Long.MAX_VALUE));
  }

  private static double least(double[] h, long[] bags) {
    return Arrays.stream(bags).mapToDouble(bag -> h[(int) bag]).min().orElseThrow();
  }
}
