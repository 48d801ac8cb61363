// SPDX-License-Identifier: Apache-2.0
package dev.faqai.aggregate;

import dev.faqai.bind.Answers;
import dev.faqai.bind.Exact;
import dev.faqai.bind.Scope;
import dev.faqai.plan.Measure;
import dev.faqai.runtime.column.LongDictionary;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.semiring.Weights;
import java.util.List;
import java.util.function.Function;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Feeds one aggregate with each distinct combination of a group and the values that its arguments
 * read. This is the way for DISTINCT, and for whatever lanes cannot carry. At worst it lists the
 * matching rows of the inputs that the arguments read.
 */
final class Listing {
  private final Measure measure;
  private final Accumulator accumulator;
  private final TupleDictionary values;
  private final LongDictionary seen = new LongDictionary();
  private final Memory.Hold hold;

  Listing(Execution execution, Measure measure, Accumulator accumulator) {
    this.measure = measure;
    this.accumulator = accumulator;
    values =
        new TupleDictionary(
            execution, measure.arguments(), "the distinct values of " + measure.name());
    hold = execution.memory().hold("the distinct values of " + measure.name(), 0);
  }

  /** Whether it matters how many rows of the join an answer stands for. */
  boolean needsCounts() {
    return !measure.distinct() && !measure.kind().isIdempotent();
  }

  void add(Scope scope, Answers answers, int[] groups) {
    List<Function<int[], @Nullable Object>> evaluators =
        measure.arguments().stream().map(scope::evaluator).toList();
    int[] numbers = measure.distinct() ? values.addAll(scope, measure.arguments(), answers) : null;
    hold.resize(
        numbers == null
            ? 0
            : ((long) seen.size() + numbers.length) * LongDictionary.BYTES_PER_VALUE);
    Weights counts = answers.weights();
    Object[] arguments = new Object[evaluators.size()];
    for (int answer = 0; answer < groups.length; answer++) {
      scope.execution().poll(answer);
      int before = seen.size();
      boolean repeated =
          numbers != null
              && seen.add((long) groups[answer] << Integer.SIZE | numbers[answer]) < before;
      if (!repeated && evaluate(evaluators, answers.binding(answer), arguments)) {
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
