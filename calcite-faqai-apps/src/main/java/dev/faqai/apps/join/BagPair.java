// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.KeyIndex;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.search.RangeSearch;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Sums over the join of two bags without listing it: the paper's lemma on two bags, applied to the
 * ligament extension of a feature query (section 4).
 *
 * <p>The paper asks one query for each feature, or pair of features. Here each tuple instead learns
 * the summed slope of all rows that it is in, and the gradient is those slopes times the tables'
 * columns. That takes one search in each direction, however many features there are.
 */
final class BagPair implements JoinSums {
  private final Execution execution;
  private final List<Inequality> inequalities;
  private final SearchBag left;
  private final SearchBag right;

  /** Joins two bags on their shared variables, and under inequalities that link them. */
  BagPair(
      Execution execution,
      MaterializedBag larger,
      MaterializedBag smaller,
      List<Inequality> inequalities) {
    this.execution = execution;
    this.inequalities = inequalities;
    long shared = larger.tuples().variables() & smaller.tuples().variables();
    KeyIndex index = new KeyIndex(execution, smaller.tuples(), shared);
    left = half(larger, shared, index.find(larger.tuples()), index.count(), SearchBag.LEFT);
    right = half(smaller, shared, index.keys(), index.count(), SearchBag.RIGHT);
    readCounts(search(left, right.points(List.of()), List.of()), left.partners());
    readCounts(search(right, left.points(List.of()), List.of()), right.partners());
  }

  /** Replaces the shared variables by one key. A tuple without a partner gets a key of its own. */
  private static SearchBag half(
      MaterializedBag bag, long shared, int @Nullable [] keys, int count, int position) {
    int[] codes = new int[bag.size()];
    if (keys != null) {
      Arrays.setAll(codes, tuple -> keys[tuple] < 0 ? count : keys[tuple]);
    }
    Tuples tuples =
        bag.tuples()
            .keep(~shared)
            .with(SearchBag.KEY, codes, count + 1)
            .withIdentifier(position, null, bag.size());
    return new SearchBag(bag, tuples, position, new double[bag.size()]);
  }

  private Weights search(SearchBag probes, Factor points, List<Inequality> more) {
    return index(probes, points, more).sum(probes.tuples());
  }

  private RangeSearch index(SearchBag probes, Factor points, List<Inequality> more) {
    return new RangeSearch(
        execution,
        points,
        probes.tuples().variables() | Variables.of(SearchBag.KNOT),
        Stream.concat(inequalities.stream(), more.stream()).toList());
  }

  private static double[] readCounts(Weights sums, double[] counts) {
    for (int tuple = 0; tuple < counts.length; tuple++) {
      counts[tuple] = (double) sums.get(tuple, 0);
    }
    return counts;
  }

  @Override
  public double[] degrees(int table) {
    SearchBag half = left.bag().has(table) ? left : right;
    return half.bag().sumByRow(table, half.partners());
  }

  @Override
  public double sum(
      List<Summand> summands, Piecewise function, double[] weights, double[] gradient) {
    List<SearchBag> halves = List.of(left, right);
    long rows = (long) left.size() + right.size();
    double[][] scores = new double[2][];
    execution.forEach(2, rows, i -> scores[i] = halves.get(i).bag().scores(summands, weights));
    FixedPoint fixed = FixedPoint.covering(scores[0], scores[1], function.knots());
    Inequality belowKnot =
        Inequality.exact(
            List.of(
                left.term(fixed.round(scores[0])),
                right.term(fixed.round(scores[1])),
                new Inequality.Term(SearchBag.KNOT, fixed.round(function.knots()), -1)),
            0);
    double[] sums = new double[2];
    double[][] gradients = new double[2][gradient.length];
    execution.forEach(
        2,
        rows,
        i -> {
          SearchBag probes = halves.get(i);
          Factor points =
              halves.get(1 - i).points(function.isLinear() ? List.of() : List.of(scores[1 - i]));
          double[] slopes = new double[probes.size()];
          sums[i] = sumPieces(function, probes, scores[i], points, belowKnot, slopes);
          probes.bag().addSums(summands, slopes, gradients[i]);
        });
    Arrays.setAll(gradient, i -> gradient[i] + gradients[0][i] + gradients[1][i]);
    return sums[0] + sums[1];
  }

  /**
   * Returns the probes' share of the sum, and adds up each one's slopes. With z = u + v, the share
   * of the bag that has u is {@code constant / 2 + slope * u + curvature * u * z / 2}. No score is
   * squared outside its own piece, so an outlier cannot drown the other rows.
   */
  private double sumPieces(
      Piecewise function,
      SearchBag probes,
      double[] scores,
      Factor points,
      Inequality belowKnot,
      double[] slopes) {
    int size = probes.size();
    int knots = function.knots().length;
    boolean linear = function.isLinear();
    RangeSearch search = index(probes, points, List.of(belowKnot));
    long[] counts = probes.bag().counts();
    double[] partnersBefore = new double[size];
    double[] scoresBefore = new double[linear ? 0 : size];
    double sum = 0;
    for (int i = 0; i <= knots; i++) {
      Piecewise.Piece piece = function.pieces().get(i);
      Weights upToKnot = null;
      if (i < knots) {
        int[] knot = new int[size];
        Arrays.fill(knot, i);
        upToKnot = search.sum(probes.tuples().with(SearchBag.KNOT, knot, knots));
      } else if (piece.curvature() != 0) {
        upToKnot = search(probes, points, List.of());
      }
      for (int tuple = 0; tuple < size; tuple++) {
        double total =
            upToKnot == null ? probes.partners()[tuple] : (double) upToKnot.get(tuple, 0);
        double partners = total - partnersBefore[tuple];
        partnersBefore[tuple] = total;
        double u = scores[tuple];
        double curved = 0;
        if (!linear && upToKnot != null) {
          double totalScore = upToKnot.getDouble(tuple, 1);
          curved = piece.curvature() * (u * partners + (totalScore - scoresBefore[tuple]));
          scoresBefore[tuple] = totalScore;
        }
        slopes[tuple] += piece.slope() * partners + curved;
        sum +=
            counts[tuple]
                * (partners * (piece.constant() / 2 + piece.slope() * u) + u * curved / 2);
      }
    }
    return sum;
  }

  @Override
  public void sumByLeast(List<Summand> summands, double[][] weights, double[][] sums) {
    int rivals = weights.length;
    double[][] scores = new double[2 * rivals][];
    Arrays.setAll(
        scores, i -> (i < rivals ? left : right).bag().scores(summands, weights[i % rivals]));
    long[][] rounded =
        Arrays.stream(scores).map(FixedPoint.covering(scores)::round).toArray(long[][]::new);

    // Dense columns ride along as lanes. One-hot ones would need a lane for each value, so they
    // take a second search, in the other direction.
    List<Summand.Dense> lanes = new ArrayList<>();
    List<Summand> oneHot = new ArrayList<>();
    for (Summand summand : summands) {
      if (right.bag().has(summand.table())) {
        if (summand instanceof Summand.Dense dense) {
          lanes.add(dense);
        } else {
          oneHot.add(summand);
        }
      }
    }
    Factor points = right.points(lanes.stream().map(this::valuesOnRight).toList());
    execution.forEach(
        rivals,
        (long) left.size() + right.size(),
        winner -> {
          List<Inequality> wins = wins(winner, rounded);
          Weights found = search(left, points, wins);
          left.bag().addSums(summands, readCounts(found, new double[left.size()]), sums[winner]);
          long[] counts = left.bag().counts();
          for (int tuple = 0; tuple < counts.length; tuple++) {
            for (int i = 0; i < lanes.size(); i++) {
              sums[winner][lanes.get(i).column()] += counts[tuple] * found.getDouble(tuple, 1 + i);
            }
          }
          if (!oneHot.isEmpty()) {
            Weights reverse = search(right, left.points(List.of()), wins);
            right
                .bag()
                .addSums(oneHot, readCounts(reverse, new double[right.size()]), sums[winner]);
          }
        });
  }

  private double[] valuesOnRight(Summand.Dense summand) {
    return Arrays.stream(right.tuples().column(summand.table()))
        .mapToDouble(row -> summand.values()[row])
        .toArray();
  }

  /** The paper's c_ij, but strict against earlier rivals, so that a tie has one winner. */
  private List<Inequality> wins(int winner, long[][] scores) {
    int rivals = scores.length / 2;
    return IntStream.range(0, rivals)
        .filter(rival -> rival != winner)
        .mapToObj(
            rival ->
                Inequality.exact(
                    List.of(
                        left.term(difference(scores[winner], scores[rival])),
                        right.term(difference(scores[rivals + winner], scores[rivals + rival]))),
                    rival < winner ? -1 : 0))
        .toList();
  }

  private static long[] difference(long[] first, long[] second) {
    long[] difference = new long[first.length];
    Arrays.setAll(difference, i -> first[i] - second[i]);
    return difference;
  }

  /** Draws a left tuple by its rows in the join, then right tuples of its key until one matches. */
  @Override
  public void sample(List<Summand> summands, Random random, List<double[]> vectors) {
    Tuples rightTuples = right.tuples();
    Groups byKey =
        Groups.of(
            rightTuples.column(SearchBag.KEY), right.size(), rightTuples.domain(SearchBag.KEY));
    WeightedSampler lefts =
        new WeightedSampler(left.size(), i -> left.bag().counts()[i] * (long) left.partners()[i]);
    WeightedSampler rights =
        new WeightedSampler(right.size(), i -> right.bag().counts()[byKey.rows()[i]]);
    int[] binding = new int[Variables.LIMIT];
    int draws = 0;
    for (double[] vector : vectors) {
      left.tuples().bind(lefts.draw(random, 0, left.size()), binding);
      int key = binding[SearchBag.KEY];
      do {
        execution.poll(draws++);
        int position = rights.draw(random, byKey.starts()[key], byKey.starts()[key + 1]);
        rightTuples.bind(byKey.rows()[position], binding);
      } while (!inequalities.stream().allMatch(inequality -> inequality.test(binding)));
      left.bag().addTuple(summands, binding[SearchBag.LEFT], vector);
      right.bag().addTuple(summands, binding[SearchBag.RIGHT], vector);
    }
  }
}
