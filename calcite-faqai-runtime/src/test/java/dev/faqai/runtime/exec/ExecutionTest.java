// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExecutionTest {
  private static final Tuning EAGER = Tuning.parse("parallelRows:1");

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void nestedJobsRunEveryTaskOnceOnNoMoreThreadsThanGiven(int threads) {
    Execution execution = Execution.of(threads, EAGER);
    AtomicIntegerArray runs = new AtomicIntegerArray(64);
    AtomicInteger atWork = new AtomicInteger();
    AtomicInteger mostAtWork = new AtomicInteger();
    execution.forEach(
        8,
        8,
        outer ->
            execution.forEach(
                8,
                8,
                inner -> {
                  mostAtWork.accumulateAndGet(atWork.incrementAndGet(), Math::max);
                  Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(1));
                  runs.incrementAndGet(8 * outer + inner);
                  atWork.decrementAndGet();
                }));
    assertThat(IntStream.range(0, runs.length()).map(runs::get)).containsOnly(1);
    assertThat(mostAtWork.get()).isBetween(1, threads);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void readingAheadKeepsTheOrderAndComputesEachValueOnce(int threads) {
    AtomicInteger computed = new AtomicInteger();
    Iterator<Integer> squares =
        Execution.of(threads, EAGER)
            .readAhead(
                500,
                i -> {
                  computed.incrementAndGet();
                  return i * i;
                });
    assertThat(squares.next()).isZero();
    assertThat(computed.get()).isLessThan(10);
    assertThat(ImmutableList.copyOf(squares))
        .isEqualTo(IntStream.range(1, 500).mapToObj(i -> i * i).toList());
    assertThat(computed).hasValue(500);
  }

  @Test
  void failureOfAValueReachesTheReaderInItsTurn() {
    Iterator<Integer> quotients = Execution.of(2, EAGER).readAhead(5, i -> 6 / (2 - i));
    assertThat(List.of(quotients.next(), quotients.next())).containsExactly(3, 6);
    assertThatThrownBy(quotients::next).isInstanceOf(ArithmeticException.class);
  }
}
