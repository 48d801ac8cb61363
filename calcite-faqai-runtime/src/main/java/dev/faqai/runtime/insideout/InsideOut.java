// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import com.google.common.collect.Iterators;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.split.Plan;
import dev.faqai.runtime.split.Planner;
import dev.faqai.runtime.width.Decomposition;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * Evaluates a {@link Problem} by InsideOut on a relaxed tree decomposition: Abo Khamis, Curtin,
 * Moseley, Ngo, Nguyen, Olteanu and Schleich, <i>Functional Aggregate Queries with Additive
 * Inequalities</i>, section 3.2.
 */
@API(status = API.Status.INTERNAL)
public final class InsideOut {
  /** The first batch is small, so that a reader who wants only a few rows gets them at once. */
  static final int FIRST_BATCH_ROWS = 16;

  private InsideOut() {}

  /**
   * Returns the answer as batches of tuples over the free variables, with weights that are not
   * zero. A tuple may come more than once; its weights then add up.
   */
  public static Iterator<Factor> evaluate(Execution execution, Problem problem) {
    return Iterators.transform(
        evaluateWithZeros(execution, problem, chosen -> {}),
        batch -> batch.withoutZeros(execution));
  }

  /**
   * As {@link #evaluate}, but spares a copy for a reader to whom a weight of zero does no harm, and
   * tells of each part's decomposition.
   */
  public static Iterator<Factor> evaluateWithZeros(
      Execution execution, Problem problem, Consumer<Decomposition> chosen) {
    if (problem.hasEmptyFactor()) {
      return Collections.emptyIterator();
    }
    try {
      Plan plan = Planner.plan(execution, problem);
      plan.parts().forEach(part -> chosen.accept(part.decomposition()));
      return new PartStream(execution, plan);
    } catch (CancellationException e) {
      // The width calculations report an interrupt in their own way.
      execution.checkCancelled();
      throw e;
    }
  }
}
