// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Summation;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.insideout.InsideOut;
import dev.faqai.runtime.semiring.Semiring;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * A functional aggregate query with additive inequalities. For each value of its free variables, it
 * sums, over all values of the others that satisfy the inequalities, the product of its factors.
 *
 * <p>This counts the paths a, b, c with {@code a < c}, for each b:
 *
 * <pre>{@code
 * FaqResult<Long> result = FaqQuery.over(Semirings.counting())
 *     .factor(List.of("a", "b"), List.of(sources, targets))
 *     .factor(List.of("b", "c"), List.of(sources, targets))
 *     .lessThan(Sum.of("a").plus(-1, "c"), 0)
 *     .free("b")
 *     .evaluate();
 * }</pre>
 *
 * <p>Values of variables are longs. Variables of the same name are the same variable. A query keeps
 * the arrays that it is given, and reads them when it is evaluated. It is not thread-safe.
 *
 * @param <T> the type of the semiring's values
 */
public final class FaqQuery<T> {
  private final Semiring<T> semiring;
  private final List<InputFactor<T>> factors = new ArrayList<>();
  private final List<Function<Domains, Inequality>> inequalities = new ArrayList<>();
  private final Set<String> free = new LinkedHashSet<>();
  private int threads = Runtime.getRuntime().availableProcessors();
  private Tuning tuning = Tuning.DEFAULT;

  private FaqQuery(Semiring<T> semiring) {
    this.semiring = requireNonNull(semiring, "semiring");
  }

  /** Starts a query over one of the {@link Semirings}, or over one's own. */
  public static <T> FaqQuery<T> over(Semiring<T> semiring) {
    return new FaqQuery<>(semiring);
  }

  /** Adds a factor whose tuples all weigh one. There is a column for each variable. */
  public FaqQuery<T> factor(List<String> variables, List<long[]> columns) {
    factors.add(new InputFactor<>(variables, columns, null));
    return this;
  }

  /** Adds a factor with a weight for each row. The weights of equal tuples add up. */
  public FaqQuery<T> factor(List<String> variables, List<long[]> columns, IntFunction<T> weights) {
    factors.add(new InputFactor<>(variables, columns, requireNonNull(weights, "weights")));
    return this;
  }

  /** Requires {@code sum < bound}. */
  public FaqQuery<T> lessThan(Sum sum, long bound) {
    inequalities.add(domains -> sum.compare(domains, bound, true));
    return this;
  }

  /** Requires {@code sum < bound}, in floating arithmetic. */
  public FaqQuery<T> lessThan(Sum sum, double bound) {
    inequalities.add(domains -> sum.compare(domains, bound, true));
    return this;
  }

  /** Requires {@code sum <= bound}. */
  public FaqQuery<T> atMost(Sum sum, long bound) {
    inequalities.add(domains -> sum.compare(domains, bound, false));
    return this;
  }

  /** Requires {@code sum <= bound}, in floating arithmetic. */
  public FaqQuery<T> atMost(Sum sum, double bound) {
    inequalities.add(domains -> sum.compare(domains, bound, false));
    return this;
  }

  /** Makes variables free: the result has a value for each combination of theirs. */
  public FaqQuery<T> free(String... variables) {
    free.addAll(List.of(variables));
    return this;
  }

  /** Sets the most threads to use, by default one for each processor. No result depends on it. */
  public FaqQuery<T> threads(int count) {
    checkArgument(count > 0, "threads must be at least 1, but is %s", count);
    threads = count;
    return this;
  }

  @API(status = API.Status.INTERNAL)
  public FaqQuery<T> tuning(Tuning thresholds) {
    tuning = thresholds;
    return this;
  }

  /**
   * Evaluates the query. Interrupting the thread stops it.
   *
   * @throws IllegalArgumentException if it names a variable that is in no factor
   * @throws FaqAiException if a count does not fit a long, or the work does not fit in half the
   *     heap
   */
  public FaqResult<T> evaluate() {
    checkArgument(!factors.isEmpty(), "A query needs at least one factor");
    Execution execution = Execution.of(threads, tuning);
    Domains domains = new Domains();
    List<int[][]> codes = factors.stream().map(domains::encode).toList();
    WeightCodec<T> codec = new WeightCodec<>(semiring, factors);
    List<Factor> encoded = new ArrayList<>();
    for (int i = 0; i < factors.size(); i++) {
      encoded.add(new Factor(domains.tuples(factors.get(i), codes.get(i)), codec.weights(i)));
    }
    long freeVariables =
        free.stream().mapToLong(name -> Variables.of(domains.variable(name))).sum();
    Problem problem =
        new Problem(
            encoded,
            inequalities.stream().map(inequality -> inequality.apply(domains)).toList(),
            List.of(),
            freeVariables);
    Factor answer = Summation.of(execution, InsideOut.evaluate(execution, problem), freeVariables);
    Map<String, long[]> columns = new LinkedHashMap<>();
    if (answer == null) {
      free.forEach(name -> columns.put(name, new long[0]));
      return new FaqResult<>(semiring, columns, List.of(), execution.counters());
    }
    Factor nonZero = answer.withoutZeros(execution);
    free.forEach(
        name ->
            columns.put(
                name,
                nonZero.tuples().lookUp(execution, domains.variable(name), domains.values(name))));
    Weights weights = nonZero.laidOut(execution);
    return new FaqResult<>(
        semiring,
        columns,
        IntStream.range(0, nonZero.size()).mapToObj(row -> codec.decode(weights, row)).toList(),
        execution.counters());
  }
}
