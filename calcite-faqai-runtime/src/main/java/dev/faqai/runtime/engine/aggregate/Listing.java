// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.bind.Answers;
import dev.faqai.runtime.engine.bind.Exact;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.plan.Measure;
import dev.faqai.runtime.semiring.Weights;
import java.util.List;
import java.util.function.Function;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Feeds one aggregate with each combination of a group and the values that its arguments read. This
 * is the way for whatever lanes cannot carry. At worst it lists the matching rows of the inputs
 * that the arguments read.
 */
final class Listing {
  private final Measure measure;
  private final Accumulator accumulator;

  Listing(Measure measure, Accumulator accumulator) {
    this.measure = measure;
    this.accumulator = accumulator;
  }

  /** Whether it matters how many rows of the join an answer stands for. */
  boolean needsCounts() {
    return !measure.kind().isIdempotent();
  }

  void add(Scope scope, Answers answers, int[] groups) {
    List<Function<int[], @Nullable Object>> evaluators =
        measure.arguments().stream().map(scope::evaluator).toList();
    Weights counts = answers.weights();
    Object[] arguments = new Object[evaluators.size()];
    for (int answer = 0; answer < groups.length; answer++) {
      scope.execution().poll(answer);
      if (evaluate(evaluators, answers.binding(answer), arguments)) {
        accumulator.add(
            groups[answer],
            arguments,
            !needsCounts()
                ? Exact.ONE
                : counts.fitsLong(answer, 0)
                    ? Exact.of(counts.get(answer, 0))
                    : Exact.of(counts.getInteger(answer, 0)));
      }
    }
  }

  private static boolean evaluate(
      List<Function<int[], @Nullable Object>> evaluators, int[] binding, Object[] arguments) {
    for (int i = 0; i < arguments.length; i++) {
      Object value = evaluators.get(i).apply(binding);
      if (value == null) {
        return false;
      }
      arguments[i] = value;
    }
    return true;
  }
}
