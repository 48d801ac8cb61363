// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.bind.Answers;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.semiring.Weights;
import java.util.List;
import java.util.function.Function;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Feeds one aggregate with each combination of a group and the values that its arguments read. This
 * is the way for whatever lanes cannot carry. At worst it lists the matching rows of the inputs
 * that the arguments read.
 */
record RowAggregator(AggregateSpec aggregate, Accumulator accumulator) {

  /** Whether it matters how many rows of the join an answer stands for. */
  boolean needsCounts() {
    return !aggregate.function().isIdempotent();
  }

  void add(Scope scope, Answers answers, int[] groups) {
    List<Function<int[], @Nullable Object>> evaluators =
        aggregate.arguments().stream().map(scope::evaluator).toList();
    Weights counts = answers.weights();
    Object[] arguments = new Object[evaluators.size()];
    for (int answer = 0; answer < groups.length; answer++) {
      scope.execution().poll(answer);
      if (evaluate(evaluators, answers.binding(answer), arguments)) {
        accumulator.add(
            groups[answer],
            arguments,
            !needsCounts()
                ? ExactNumber.ONE
                : counts.fitsLong(answer, 0)
                    ? ExactNumber.of(counts.get(answer, 0))
                    : ExactNumber.of(counts.getInteger(answer, 0)));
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
