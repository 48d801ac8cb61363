// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import static com.google.common.base.Preconditions.checkState;

import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Summation;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.insideout.InsideOut;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.LaneColumns;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * A seeded random hypergraph of up to six key variables with skewed data, and its answer by brute
 * force. As in SQL, some tables also have a variable that identifies their rows.
 */
public final class SkewedInstance {
  private final Random random;
  private final int keys;
  private final int domain;
  private final List<Tuples> tables = new ArrayList<>();
  private final List<long[]> weights = new ArrayList<>();
  private final List<Inequality> inequalities = new ArrayList<>();
  private final List<Condition> filters = new ArrayList<>();
  private final Layout layout;
  private final long free;

  public SkewedInstance(int seed, Lane.Kind kind) {
    random = new Random(seed * 7919L);
    layout = new Layout(List.of(Lane.of(kind)));
    keys = 4 + random.nextInt(3);
    domain = 4 + random.nextInt(7);
    // Every other instance is a plain cycle, as few hypergraphs drawn at random can be split.
    boolean plain = seed % 2 == 0;
    for (int i = 0; i < keys; i++) {
      boolean linked = plain || random.nextInt(i == keys - 1 ? 4 : 15) > 0;
      long next = linked ? Variables.of((i + 1) % keys) : 0;
      addTable(Variables.of(i) | next | (!plain && random.nextInt(6) == 0 ? anyKey() : 0));
    }
    for (int extra = plain ? 0 : random.nextInt(3); extra > 0; extra--) {
      addTable(anyKey() | anyKey());
    }
    for (int count = random.nextInt(plain ? 2 : 3); count > 0; count--) {
      addInequality();
    }
    if (random.nextInt(8) == 0) {
      addFilter();
    }
    free = random.nextBoolean() ? 0 : anyKey() | (random.nextBoolean() ? 0 : anyKey());
  }

  private long anyKey() {
    return Variables.of(random.nextInt(keys));
  }

  private void addTable(long variables) {
    int rows = random.nextInt(40) == 0 ? 1 : domain + random.nextInt(domain + 4);
    int[] members = Variables.list(variables);
    int[][] columns = new int[members.length][rows];
    int style = random.nextInt(3);
    for (int row = 0; row < rows; row++) {
      int hub = style == 0 ? random.nextInt(members.length) : -1;
      for (int i = 0; i < members.length; i++) {
        double skew = Math.pow(random.nextDouble(), style == 1 ? 3 : 1);
        columns[i][row] = i == hub ? 0 : (int) (domain * skew);
      }
    }
    Tuples tuples = Tuples.of(rows);
    for (int i = 0; i < members.length; i++) {
      tuples = tuples.with(members[i], columns[i], domain);
    }
    tables.add(
        random.nextInt(3) == 0 ? tuples.withIdentifier(keys + tables.size(), null, rows) : tuples);
    boolean ones = random.nextInt(3) > 0;
    weights.add(LongStream.range(0, rows).map(row -> ones ? one() : anyWeight()).toArray());
  }

  private Lane.Kind kind() {
    return layout.lanes().get(0).kind();
  }

  private long one() {
    return kind() == Lane.Kind.OR ? -1 : kind() == Lane.Kind.MIN_PLUS ? 0 : 1;
  }

  private long anyWeight() {
    return kind() == Lane.Kind.OR ? random.nextInt(4) - 2 : random.nextInt(9) - 2;
  }

  private void addInequality() {
    List<Inequality.Term> terms = new ArrayList<>();
    long used = 0;
    for (int count = 2 + random.nextInt(5) / 3; count > 0; count--) {
      Tuples table = tables.get(random.nextInt(tables.size()));
      int[] members = Variables.list(table.variables());
      int variable = members[random.nextInt(members.length)];
      if (!Variables.contains(used, variable)) {
        used |= Variables.of(variable);
        long[] values = random.longs(table.domain(variable), -4, 5).toArray();
        terms.add(new Inequality.Term(variable, values, random.nextBoolean() ? 1 : -1));
      }
    }
    inequalities.add(Inequality.exact(terms, random.nextInt(5) - 2));
  }

  private void addFilter() {
    int left = random.nextInt(keys);
    int right = random.nextInt(keys);
    AtomicInteger callers = new AtomicInteger();
    filters.add(
        Condition.opaque(
            Variables.of(left) | Variables.of(right),
            binding -> {
              checkState(callers.incrementAndGet() == 1, "two threads are in one filter");
              boolean holds = (binding[left] * 3 + binding[right]) % 5 != 1;
              callers.decrementAndGet();
              return holds;
            }));
  }

  Map<List<Integer>, Long> evaluate(Execution execution) {
    return evaluate(execution, problem -> InsideOut.evaluate(execution, problem));
  }

  /** Returns the first cell of each group's weight, adding the batches in their order. */
  public Map<List<Integer>, Long> evaluate(
      Execution execution, Function<Problem, Iterator<Factor>> evaluator) {
    List<Factor> factors = new ArrayList<>();
    for (int i = 0; i < tables.size(); i++) {
      long[] cells = Arrays.stream(weights.get(i)).map(this::cell).toArray();
      factors.add(new Factor(tables.get(i), new LaneColumns(layout).times(0, cells, 1)));
    }
    Problem problem = new Problem(factors, inequalities, filters, free);
    Factor answer = Summation.of(execution, evaluator.apply(problem), free);
    Map<List<Integer>, Long> groups = new HashMap<>();
    if (answer != null) {
      Factor nonZero = answer.withoutZeros(execution);
      Weights sums = nonZero.laidOut(execution);
      int[] binding = new int[Variables.LIMIT];
      for (int row = 0; row < nonZero.size(); row++) {
        nonZero.tuples().bind(row, binding);
        groups.put(group(binding), sums.get(row, 0));
      }
    }
    return groups;
  }

  private long cell(long weight) {
    return kind() == Lane.Kind.FLOAT_SUM ? Double.doubleToLongBits(Math.pow(7.3, weight)) : weight;
  }

  private List<Integer> group(int[] binding) {
    return Arrays.stream(Variables.list(free)).mapToObj(variable -> binding[variable]).toList();
  }

  public Map<List<Integer>, Long> bruteForce() {
    Map<List<Integer>, Long> groups = new HashMap<>();
    extend(0, 0, new int[Variables.LIMIT], one(), groups);
    groups.values().removeIf(value -> value == 0 && kind() != Lane.Kind.MIN_PLUS);
    return groups;
  }

  private void extend(
      int table, long bound, int[] binding, long product, Map<List<Integer>, Long> groups) {
    if (table == tables.size()) {
      if (inequalities.stream().allMatch(each -> each.test(binding))
          && filters.stream().allMatch(each -> each.test(binding))) {
        groups.merge(group(binding), product, this::plus);
      }
      return;
    }
    Tuples tuples = tables.get(table);
    int[] shared = Variables.list(bound & tuples.variables());
    for (int row = 0; row < tuples.size(); row++) {
      boolean agrees = true;
      for (int variable : shared) {
        agrees &= tuples.code(variable, row) == binding[variable];
      }
      if (agrees) {
        tuples.bind(row, binding);
        extend(
            table + 1,
            bound | tuples.variables(),
            binding,
            times(product, weights.get(table)[row]),
            groups);
      }
    }
  }

  private long plus(long x, long y) {
    return kind() == Lane.Kind.OR ? x | y : kind() == Lane.Kind.MIN_PLUS ? Math.min(x, y) : x + y;
  }

  private long times(long x, long y) {
    return kind() == Lane.Kind.OR ? x & y : kind() == Lane.Kind.MIN_PLUS ? x + y : x * y;
  }
}
