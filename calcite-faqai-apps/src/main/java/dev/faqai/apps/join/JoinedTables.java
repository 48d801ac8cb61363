// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Summation;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.runtime.insideout.InsideOut;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.LaneColumns;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Tables and the conditions that join them. Variable t is the row of table t, and inequalities read
 * only such variables; the later variables are keys.
 *
 * @param tables each table's tuples, with their number of duplicates
 */
@API(status = API.Status.INTERNAL)
public record JoinedTables(List<Factor> tables, List<Inequality> inequalities) {
  /** How many tables and keys there may be together; a search needs four variables more. */
  public static final int MOST_VARIABLES = Variables.LIMIT - 4;

  public static final Layout COUNT = new Layout(List.of(Lane.of(Lane.Kind.SUM)));

  /** Sizes are only compared, and those of cross products need not fit a long. */
  private static final Layout SIZE = new Layout(List.of(Lane.of(Lane.Kind.FLOAT_SUM)));

  /** Returns the number of rows in the join, duplicates included. */
  public long count(Execution execution) {
    int bits = tables.stream().mapToInt(table -> Integer.SIZE).sum();
    Layout wide = new Layout(List.of(Lane.integers(bits)));
    List<Factor> factors = new ArrayList<>();
    for (Factor table : tables) {
      long[] counts = new MaterializedBag(execution, table, 0).counts();
      factors.add(new Factor(table.tuples(), new LaneColumns(wide).times(0, counts, 1)));
    }
    Factor total = sum(execution, new Problem(factors, inequalities, List.of(), 0));
    BigInteger count = total == null ? BigInteger.ZERO : total.laidOut(execution).getInteger(0, 0);
    if (count.bitLength() > Inequality.SAFE_BITS) {
      throw new FaqAiException(
          FaqAiException.Kind.OVERFLOW,
          "The join has "
              + count
              + " rows, and at most 2^62 can be counted; is a condition missing?");
    }
    return count.longValue();
  }

  /**
   * Merges the rows of each table that agree on their keys, on the terms of inequalities, and on
   * the given columns of that table. The first of them stands for all.
   */
  public JoinedTables merged(Execution execution, List<List<long[]>> columns) {
    List<Factor> merged = new ArrayList<>();
    for (int t = 0; t < tables.size(); t++) {
      Factor table = tables.get(t);
      List<Inequality.Term> compared = new ArrayList<>();
      for (long[] values : columns.get(t)) {
        compared.add(new Inequality.Term(t, values, 1));
      }
      boolean exact = true;
      for (Inequality inequality : inequalities) {
        for (Inequality.Term term : inequality.termsOver(Variables.of(t))) {
          compared.add(term);
          exact &= inequality.slack() == 0;
        }
      }
      // Rows with equal approximate terms may still differ when a pair is settled.
      merged.add(exact ? table.mergedBy(execution, ~Variables.of(t), compared) : table);
    }
    return new JoinedTables(merged, inequalities);
  }

  /** Chooses bags by their sizes and lists them. The join must not be empty. */
  public JoinSums index(Execution execution, long readTables) {
    return new TwoBagDecomposer(execution, this, readTables).choose();
  }

  long allTables() {
    return Variables.of(tables.size()) - 1;
  }

  long variablesOf(long subset) {
    long variables = 0;
    for (int table : Variables.list(subset)) {
      variables |= tables.get(table).variables();
    }
    return variables;
  }

  /** Returns how many tuples the join of some of the tables has. */
  double size(Execution execution, long subset) {
    Factor total =
        sum(
            execution,
            restrict(
                execution,
                subset,
                table -> new Factor(table.tuples(), WeightSource.ones(SIZE)),
                0));
    return total == null ? 0 : total.laidOut(execution).getDouble(0, 0);
  }

  /** Lists the join of some of the tables, summed onto the variables {@code kept}. */
  MaterializedBag list(Execution execution, long subset, long kept) {
    Problem problem = restrict(execution, subset, table -> table, kept & variablesOf(subset));
    return new MaterializedBag(execution, requireNonNull(sum(execution, problem)), allTables());
  }

  /** The other tables contribute their indicator projections, as in the paper's InsideOut. */
  private Problem restrict(
      Execution execution, long subset, UnaryOperator<Factor> weigh, long free) {
    long variables = variablesOf(subset);
    List<Factor> factors = new ArrayList<>();
    for (int table : Variables.list(subset)) {
      factors.add(weigh.apply(tables.get(table)));
    }
    WeightSource ones = WeightSource.ones(factors.get(0).weights().layout());
    for (int table : Variables.list(allTables() & ~subset)) {
      Tuples tuples = tables.get(table).tuples();
      if ((tuples.variables() & variables) != 0) {
        factors.add(new Factor(tuples.project(execution, variables), ones));
      }
    }
    List<Inequality> inside =
        inequalities.stream().filter(each -> Variables.covers(subset, each.variables())).toList();
    return new Problem(factors, inside, List.of(), free);
  }

  private static @Nullable Factor sum(Execution execution, Problem problem) {
    Factor sum = Summation.of(execution, InsideOut.evaluate(execution, problem), problem.free());
    return sum == null || sum.size() == 0 ? null : sum;
  }
}
