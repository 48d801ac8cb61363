// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.explain;

import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * What the optimizer did with one statement, in the user's own table and column names.
 *
 * @param plan Calcite's physical plan, as EXPLAIN PLAN prints it
 * @param operators our operators in that plan; empty if the statement keeps its stock plan
 * @param reasons a sentence for each part of the statement that was not rewritten
 * @param warnings a sentence for each expression for which an operator lists the pairs of its join
 */
@API(status = API.Status.INTERNAL)
public record Explanation(
    String plan, List<Operator> operators, List<String> reasons, List<String> warnings) {
  /**
   * One operator.
   *
   * @param output what it returns, in words
   * @param inputs a name for each input
   * @param widths exact fractions by name: faqw, relaxedFaqw, relaxedSharpSubw, and relaxedSubw
   *     where the sum is idempotent; an upper bound starts with "&lt;="
   * @param exponent the width by which the operator is costed
   * @param branches how many disjoint conjunctions the condition splits into
   * @param bags the decomposition of the widest branch, parents before children
   * @param pairwise the conditions, keys and aggregates that are evaluated on each reported pair
   * @param analysis what a run measured, if there was one
   */
  public record Operator(
      String output,
      List<String> inputs,
      Map<String, String> widths,
      String exponent,
      int branches,
      List<Bag> bags,
      List<String> pairwise,
      @Nullable Analysis analysis) {
    /** Those that the run chose, with their numbers of parts; else the planned one, with none. */
    public Map<List<Bag>, Long> decompositions() {
      return analysis == null || analysis.decompositions.isEmpty()
          ? Map.of(bags, 0L)
          : analysis.decompositions;
    }
  }

  /**
   * One bag of a decomposition.
   *
   * @param parent the position of its parent, or -1 for the root
   * @param columns the columns that it holds
   * @param keys the equalities on the edge to its parent
   * @param inequalities the inequalities on that edge
   * @param filters the conditions that are tested inside it
   */
  public record Bag(
      int parent,
      List<String> columns,
      List<String> keys,
      List<String> inequalities,
      List<String> filters) {}

  /**
   * What one run of an operator measured.
   *
   * @param inputRows the rows read from each input
   * @param joinRows the size of the join, or null if the run had no need to count it
   * @param listedRows how many rows and pairs were visited one by one, matching or not
   * @param parts how many disjoint parts were evaluated
   * @param decompositions those that the run chose, and for how many parts
   * @param largestBag the most tuples that any bag held
   * @param tuplesTouched the tuples that joins produced and searches read
   * @param kernels how often each kernel ran
   * @param times the time of each phase
   */
  public record Analysis(
      List<Long> inputRows,
      @Nullable BigInteger joinRows,
      long listedRows,
      long parts,
      Map<List<Bag>, Long> decompositions,
      long largestBag,
      long tuplesTouched,
      Map<String, Long> kernels,
      Map<String, Duration> times) {}
}
