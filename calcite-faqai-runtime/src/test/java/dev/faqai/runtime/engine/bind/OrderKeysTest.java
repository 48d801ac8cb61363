// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.load.ColumnBuilder;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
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
}
