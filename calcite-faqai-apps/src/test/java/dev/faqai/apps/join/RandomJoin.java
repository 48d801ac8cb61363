// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import dev.faqai.apps.NestedLoops;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.semiring.WeightSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Three tables of small whole numbers, so that sums are exact and ties frequent. The first two
 * share a key, and one inequality reads all three.
 */
final class RandomJoin {
  static final int COLUMNS = 4;
  static final long ALL = 0b111;
  private static final int KEY = 3;
  private static final int KEYS = 3;

  final Execution execution = Execution.of(1, Tuning.DEFAULT);
  final List<Summand> summands = new ArrayList<>();
  final JoinedTables tables;
  final List<int[]> rows;
  private final List<List<long[]>> columns = new ArrayList<>();

  /** The first two columns are sums over all tables; the last two are one-hot, of two tables. */
  RandomJoin(long seed, int size) {
    Random random = new Random(seed);
    List<Factor> factors = new ArrayList<>();
    List<Inequality.Term> terms = new ArrayList<>();
    for (int table = 0; table < 3; table++) {
      Tuples tuples = Tuples.of(size).withIdentifier(table, null, size);
      factors.add(
          new Factor(
              table == 2 ? tuples : tuples.with(KEY, random.ints(size, 0, KEYS).toArray(), KEYS),
              WeightSource.ones(JoinedTables.COUNT)));
      terms.add(new Inequality.Term(table, random.longs(size, -1, 2).toArray(), 1));
      long[] values = random.longs(size, -1, 2).toArray();
      int[] hot = random.ints(size, 2, COLUMNS).toArray();
      summands.add(
          new Summand.Dense(table, table % 2, Arrays.stream(values).asDoubleStream().toArray()));
      if (table > 0) {
        summands.add(new Summand.OneHot(table, hot));
      }
      columns.add(List.of(values, Arrays.stream(hot).asLongStream().toArray()));
    }
    tables = new JoinedTables(factors, List.of(Inequality.exact(terms, 0)));
    rows = NestedLoops.rows(tables);
  }

  JoinedTables merged() {
    return tables.merged(execution, columns);
  }

  BagPair bagPair(JoinedTables join, long half) {
    long kept = ALL | (join.variablesOf(half) & join.variablesOf(ALL & ~half));
    return new BagPair(
        execution,
        join.list(execution, half, kept),
        join.list(execution, ALL & ~half, kept),
        join.inequalities());
  }

  List<double[]> vectors() {
    List<double[]> vectors = new ArrayList<>();
    for (int[] row : rows) {
      double[] vector = new double[COLUMNS];
      for (Summand summand : summands) {
        if (summand instanceof Summand.Dense dense) {
          vector[dense.column()] += dense.values()[row[dense.table()]];
        } else {
          vector[((Summand.OneHot) summand).hot()[row[summand.table()]]]++;
        }
      }
      vectors.add(vector);
    }
    return vectors;
  }
}
