// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.column.LongDictionary;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.engine.bind.Answers;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.exec.Execution;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The distinct combinations of a group and the arguments of one DISTINCT aggregate. They are fed to
 * the aggregate only at the end, as any of them may come again after it has spilled.
 */
final class DistinctValues {
  private final Execution execution;
  private final List<Scalar> arguments;
  private final Grouping grouping;
  private final Accumulator accumulator;
  private final TupleDictionary values;
  // The same combinations by the groups' identities, which outlast their numbers.
  private final TupleDictionary merged;
  private final ExternalAggregation overflow;
  private final int[] afterIdentity;
  private LongDictionary pairs = new LongDictionary();

  DistinctValues(
      SpillContext spill, List<Scalar> arguments, Grouping grouping, Accumulator accumulator) {
    this.arguments = arguments;
    this.grouping = grouping;
    this.accumulator = accumulator;
    execution = spill.execution();
    values = new TupleDictionary(arguments.stream().map(Scalar::type).toList());
    merged =
        new TupleDictionary(
            Stream.concat(grouping.identityTypes().stream(), values.types().stream()).toList());
    overflow = new ExternalAggregation(spill, merged);
    afterIdentity = Rows.range(grouping.identityTypes().size(), merged.keyCount());
  }

  void add(Scope scope, Answers answers, int[] groups) {
    int[] numbers = values.addAll(scope, arguments, answers);
    for (int answer = 0; answer < groups.length; answer++) {
      execution.poll(answer);
      pairs.add((long) groups[answer] << Integer.SIZE | numbers[answer]);
    }
  }

  int size() {
    return pairs.size();
  }

  long bytes() {
    return values.bytes() + pairs.bytes();
  }

  /** Moves the combinations to the file. This must precede any renumbering of the groups. */
  void spill() {
    overflow.add(
        pairs.size(),
        (row, entry) -> {
          grouping.identify(groupOf(entry), row);
          values.read((int) pairs.value(entry), row, afterIdentity);
        });
    clear();
  }

  /** Empties the memory: into the aggregate if nothing has spilled, and else into the file. */
  void finish() {
    if (!overflow.isEmpty()) {
      spill();
      return;
    }
    @Nullable Object[] row = new Object[arguments.size()];
    for (int entry = 0; entry < pairs.size(); entry++) {
      execution.poll(entry);
      values.save((int) pairs.value(entry), row);
      feed(groupOf(entry), row);
    }
    clear();
  }

  /** After {@link #finish}, feeds the aggregate from the file. */
  void drain(GroupTable groups, Runnable relieveMemory) {
    if (overflow.isEmpty()) {
      return;
    }
    @Nullable Object[] row = new Object[merged.keyCount()];
    overflow
        .merge(() -> List.of(merged).iterator())
        .forEachRemaining(
            table -> {
              for (int entry = 0; entry < table.size(); entry++) {
                execution.poll(entry);
                table.save(entry, row);
                feed(groups.find(row), Arrays.copyOfRange(row, afterIdentity[0], row.length));
              }
              table.clear();
              relieveMemory.run();
            });
  }

  // The loop leaves no null in the array.
  @SuppressWarnings("NullAway")
  private void feed(int group, @Nullable Object[] row) {
    for (Object argument : row) {
      if (argument == null) {
        return;
      }
    }
    accumulator.add(group, row, ExactNumber.ONE);
  }

  private int groupOf(int entry) {
    return (int) (pairs.value(entry) >>> Integer.SIZE);
  }

  private void clear() {
    values.clear();
    pairs = new LongDictionary();
  }
}
