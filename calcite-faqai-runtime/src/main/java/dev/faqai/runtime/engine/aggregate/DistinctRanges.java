// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.KeyIndex;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Summation;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.bind.Codes;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.join.Join;
import dev.faqai.runtime.search.RangeSearch;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * DISTINCT aggregates in near-linear time, for two inputs where each group is one range of one
 * dimension. The union of several ranges has no such algorithm.
 */
final class DistinctRanges {
  /** Groups of both inputs are paired up only while that keeps within this factor of the inputs. */
  private static final int MAX_GROWTH = 16;

  private DistinctRanges() {}

  /**
   * Sums, for each answer, one row of each distinct value of a term. Returns null if the problem
   * does not have the required form.
   */
  static @Nullable Factor sum(Scope scope, Problem problem, Scalar term) {
    Execution execution = scope.execution();
    long row = Variables.of(term.input());
    if (problem.factors().size() != 2
        || !problem.filters().isEmpty()
        || problem.inequalities().isEmpty()) {
      return null;
    }
    int position = (problem.factors().get(0).variables() & row) != 0 ? 0 : 1;
    Factor points = problem.factors().get(position);
    Factor others = problem.factors().get(1 - position);
    Tuples probes = oneForEachGroup(execution, problem, others.tuples());
    if (probes == null
        || !problem.inequalities().stream()
            .allMatch(
                inequality ->
                    inequality.links(points.variables(), others.variables())
                        && (inequality.variables() & row) != 0)) {
      return null;
    }
    long pointFree = points.variables() & problem.free() & ~others.variables();
    if (pointFree != 0) {
      Tuples pointGroups = points.tuples().project(execution, problem.free() | probes.variables());
      long pairs = (long) points.tuples().project(execution, pointFree).size() * probes.size();
      if ((problem.free() & row) != 0
          || pairs > Math.min(MAX_GROWTH * problem.inputRows(), Integer.MAX_VALUE / 2)) {
        return null;
      }
      long variables = probes.variables() | pointGroups.variables();
      try (Join join =
          Join.of(
              execution,
              Layout.EXISTENCE,
              List.of(),
              List.of(probes.project(execution, probes.variables()), pointGroups),
              List.of())) {
        Factor paired =
            Summation.of(
                execution,
                join.batches(variables, Integer.MAX_VALUE, Integer.MAX_VALUE),
                variables);
        if (paired == null) {
          return null;
        }
        probes = paired.tuples();
      }
    }
    Codes codes = Codes.of(execution, scope.column(term));
    int value = Long.numberOfTrailingZeros(~(points.variables() | probes.variables()));
    Tuples coloured =
        points
            .tuples()
            .with(
                value,
                Rows.gather(execution, codes.ofRows().get(0), points.tuples().column(term.input())),
                codes.count());
    Weights sums =
        new RangeSearch(
                execution,
                new Factor(coloured, points.weights()),
                probes.variables(),
                problem.inequalities())
            .sumDistinct(probes, value);
    return sums == null ? null : new Factor(probes, sums).withoutZeros(execution);
  }

  /** Returns one probe of each group, or null if a group's probes differ in key or range. */
  private static @Nullable Tuples oneForEachGroup(
      Execution execution, Problem problem, Tuples probes) {
    KeyIndex groups = new KeyIndex(execution, probes, probes.variables() & problem.free());
    int[] first = groups.firstRows();
    int[] keys = Objects.requireNonNullElseGet(groups.keys(), () -> new int[probes.size()]);
    int[] firstOfKey = new int[groups.count()];
    Arrays.stream(first).forEach(row -> firstOfKey[keys[row]] = row);
    List<IntToLongFunction> attributes = new ArrayList<>();
    for (int variable : Variables.list(probes.variables() & ~probes.identifying())) {
      attributes.add(row -> probes.code(variable, row));
    }
    for (Inequality inequality : problem.inequalities()) {
      for (Inequality.Term term : inequality.termsOver(probes.variables())) {
        attributes.add(row -> term.values()[probes.code(term.variable(), row)]);
      }
    }
    Predicate<IntToLongFunction> followsKey =
        of ->
            IntStream.range(0, probes.size())
                .allMatch(row -> of.applyAsLong(row) == of.applyAsLong(firstOfKey[keys[row]]));
    boolean alike = attributes.stream().allMatch(followsKey);
    return alike ? probes.select(execution, first) : null;
  }
}
