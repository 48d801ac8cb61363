// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks.kernel;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.search.RangeSearch;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.LaneColumns;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The range searches of the workloads dominance-2 (a count) and dominance-3 (a count and a
 * minimum), sorting included, on one thread and on two.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgs = {"-Xms3g", "-Xmx3g", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 5, time = 1)
@State(Scope.Benchmark)
public class DominanceBenchmark {
  private static final int POINT = 0;
  private static final int PROBE = 1;

  @Param({"2", "3"})
  public int dimensions;

  @Param({"1", "2"})
  public int threads;

  @Param("1000000")
  public int rows;

  private final List<Inequality> inequalities = new ArrayList<>();
  private LaneColumns weights = new LaneColumns(new Layout(List.of(Lane.integers(1))));

  @Setup
  public void draw() {
    Random random = new Random(1);
    for (int i = 0; i < dimensions; i++) {
      long[] values = random.longs(rows, 0, 1_000_000).toArray();
      inequalities.add(
          Inequality.exact(
              List.of(
                  new Inequality.Term(PROBE, values, 1), new Inequality.Term(POINT, values, -1)),
              -1));
    }
    if (dimensions > 2) {
      weights =
          new LaneColumns(new Layout(List.of(Lane.integers(1), Lane.of(Lane.Kind.MIN_PLUS))))
              .times(1, random.longs(rows, 0, 1_000_000).toArray(), 1);
    }
  }

  @Benchmark
  public Weights search() {
    Factor points = new Factor(Tuples.of(rows).withIdentifier(POINT, null, rows), weights);
    return new RangeSearch(
            Execution.of(threads, Tuning.DEFAULT), points, Variables.of(PROBE), inequalities)
        .sum(Tuples.of(rows).withIdentifier(PROBE, null, rows));
  }
}
