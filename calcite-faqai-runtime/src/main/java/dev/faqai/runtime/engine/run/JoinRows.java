// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.run;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.engine.aggregate.JoinRowCounts;
import dev.faqai.runtime.engine.bind.Answers;
import dev.faqai.runtime.engine.bind.Conjunction;
import dev.faqai.runtime.engine.bind.FreeVariables;
import dev.faqai.runtime.engine.bind.Problems;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.exec.Execution;
import java.util.Iterator;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The rows of one branch of a join, produced as they are read. */
final class JoinRows extends AbstractIterator<@Nullable Object[]> {
  private final Execution execution;
  private final JoinRowCounts rowCounts;
  private final FreeVariables free;
  private final Iterator<Factor> batches;
  private final int[] inputs;
  private final Column[] columns;
  private @Nullable Answers answers;
  private int answer;
  private long copies;

  JoinRows(Conjunction branch, QueryPlan plan, JoinRowCounts rowCounts) {
    List<Scalar> keys = plan.keys();
    Scope scope = branch.binder().scope();
    this.rowCounts = rowCounts;
    execution = scope.execution();
    inputs = keys.stream().mapToInt(Scalar::input).toArray();
    columns = keys.stream().map(scope::column).toArray(Column[]::new);
    free = new FreeVariables(scope, plan.listedInputs(), List.of());
    batches = Problems.evaluate(branch, free, true);
  }

  @Override
  protected @Nullable Object @Nullable [] computeNext() {
    while (copies == 0) {
      if (answers == null || ++answer == answers.size()) {
        if (!batches.hasNext()) {
          return endOfData();
        }
        answers = free.answers(execution, batches.next());
        answer = -1;
        free.countListed(execution, answers);
        rowCounts.countJoin(answers.weights(), 0, answers.size());
      } else {
        copies =
            answers.weights().fitsLong(answer, 0)
                ? answers.weights().get(answer, 0)
                : Long.MAX_VALUE;
      }
    }
    copies--;
    int[] binding = requireNonNull(answers).binding(answer);
    @Nullable Object[] row = new Object[columns.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = columns[i].get(binding[inputs[i]]);
    }
    return row;
  }
}
