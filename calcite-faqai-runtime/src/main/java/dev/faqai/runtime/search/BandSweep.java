// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.Weights;
import java.util.function.IntConsumer;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The sweep of two dimensions, for points whose tree would outgrow the cache. The tree's dimension
 * is cut into bands. A tree with one position for each band sums the bands that a box covers whole,
 * and what the box has of a band at either end is a small problem for {@link BoxSweep}.
 *
 * <p>The sweep's dimension is cut into strips. Threads take different strips, then different bands,
 * so no work is repeated and nothing depends on their number.
 */
final class BandSweep {
  /** Up to this many times the rows that justify a thread, one tree is faster. */
  private static final int CACHED_BLOCKS = 6;

  /** A band's tree must share the cache with all that streams past it. */
  private static final int BANDS_PER_BLOCK = 4;

  private final Execution execution;
  private final Weights weights;
  private final Weights sums;
  private final Boxes boxes;
  private final int shift;
  private final Band[] bands;
  private final Strip[] strips;

  /** The boxes must be in the order of their ends in dimension 0. */
  BandSweep(Execution execution, Weights weights, Weights sums, Boxes boxes) {
    this.execution = execution;
    this.weights = weights;
    this.sums = sums;
    this.boxes = boxes;
    shift = shift(execution, boxes.points().length);
    int count = ((boxes.points().length - 1) >> shift) + 1;
    bands = new Band[count];
    strips = new Strip[count];
  }

  /**
   * Whether it is the kernel for some points, given in which dimensions boxes may start above 0.
   */
  static boolean suits(Execution execution, int points, int[] @Nullable [] low) {
    return low.length == 2
        && low[0] == null
        && points > (long) CACHED_BLOCKS * execution.tuning().parallelRows();
  }

  /** Bands are at least as wide as they are many, which keeps the strips' tallies linear. */
  private static int shift(Execution execution, int points) {
    int width =
        Math.max(execution.tuning().parallelRows() / BANDS_PER_BLOCK, (int) Math.sqrt(points));
    return Integer.SIZE - Integer.numberOfLeadingZeros(width);
  }

  /** Adds to each box's sum the weights of the points in it. */
  void solve() {
    execution.counters().countKernel("band sweep");
    forEach(strip -> strips[strip] = new Strip(strip));
    Counts passed = new Counts();
    for (Strip strip : strips) {
      Counts through = strip.counts;
      through.add(passed);
      strip.counts = passed;
      passed = through;
    }
    Counts all = passed;
    forEach(band -> bands[band] = new Band(all.points[band], all.pieces[band]));
    forEach(strip -> strips[strip].sweep());
    forEach(band -> bands[band].solve());
    forEach(
        strip -> strips[strip].collect(strip + 1 < strips.length ? strips[strip + 1].counts : all));
  }

  private void forEach(IntConsumer task) {
    execution.forEach(bands.length, boxes.points().length, task);
  }

  /** For each band, a number of points, their sum, and a number of pieces of boxes. */
  private final class Counts {
    final int[] points = new int[bands.length];
    final Weights totals = new Weights(weights.layout(), bands.length);
    final int[] pieces = new int[bands.length];

    void add(Counts other) {
      for (int band = 0; band < bands.length; band++) {
        points[band] += other.points[band];
        totals.add(band, other.totals, band);
        pieces[band] += other.pieces[band];
      }
    }
  }

  /** Consecutive points, and the boxes that end among them. */
  private final class Strip {
    final int firstPoint;
    final int endPoint;
    final int firstBox;
    final int endBox;

    /** At first its own, and then that of all the strips before it. */
    Counts counts = new Counts();

    Strip(int index) {
      firstPoint = index << shift;
      endPoint = Math.min(boxes.points().length, firstPoint + (1 << shift));
      firstBox = boxesEndingBy(firstPoint);
      endBox = boxesEndingBy(endPoint);
      int[] ranks = boxes.ranks()[1];
      for (int point = firstPoint; point < endPoint; point++) {
        counts.points[ranks[point] >> shift]++;
        counts.totals.add(ranks[point] >> shift, weights, boxes.points()[point]);
      }
      for (int box = firstBox; box < endBox; box++) {
        int top = topBand(box);
        counts.pieces[top]++;
        if (hasLowerPiece(box, top)) {
          counts.pieces[boxes.low(1, box) >> shift]++;
        }
      }
    }

    /** Sums the whole bands of each box, and deals out the points and the pieces. */
    void sweep() {
      int[] nextPoint = counts.points.clone();
      int[] nextPiece = counts.pieces.clone();
      PositionTree tree = PositionTree.of(weights.layout(), bands.length, boxes.low()[1] != null);
      for (int band = 0; band < bands.length; band++) {
        tree.load(band, counts.totals, band);
      }
      tree.build();
      int point = firstPoint;
      for (int box = firstBox; box < endBox; box++) {
        execution.poll(box);
        for (int end = boxes.high()[0][box]; point < end; point++) {
          deal(point, tree, nextPoint);
        }
        int top = topBand(box);
        int bottom = boxes.low(1, box) >> shift;
        bands[top].addPiece(nextPiece[top]++, box, top << shift, nextPoint[top]);
        if (hasLowerPiece(box, top)) {
          bands[bottom].addPiece(nextPiece[bottom]++, box, bottom << shift, nextPoint[bottom]);
          bottom++;
        }
        tree.sumInto(bottom, top, sums, boxes.probes()[box]);
      }
      for (; point < endPoint; point++) {
        deal(point, tree, nextPoint);
      }
    }

    private void deal(int point, PositionTree tree, int[] nextPoint) {
      int rank = boxes.ranks()[1][point];
      int band = rank >> shift;
      int position = nextPoint[band]++;
      bands[band].ranks[position] = rank - (band << shift);
      bands[band].points.copy(position, weights, boxes.points()[point]);
      tree.addAt(band, weights, boxes.points()[point]);
    }

    void collect(Counts through) {
      for (int index = 0; index < bands.length; index++) {
        Band band = bands[index];
        for (int piece = counts.pieces[index]; piece < through.pieces[index]; piece++) {
          sums.add(band.probes[piece], band.pieces, piece);
        }
      }
    }
  }

  /** The band of a box's last rank, in which it always has a piece. */
  private int topBand(int box) {
    return (boxes.high()[1][box] - 1) >> shift;
  }

  private boolean hasLowerPiece(int box, int top) {
    return boxes.low()[1] != null && boxes.low(1, box) >> shift < top;
  }

  private int boxesEndingBy(int position) {
    return Rows.partitionPoint(0, boxes.count(), box -> boxes.high()[0][box] <= position);
  }

  /**
   * The points of consecutive ranks, and the pieces of boxes among them, in their own rank space.
   */
  private final class Band {
    final int[] ranks;
    final Weights points;
    final int[] probes;
    final Weights pieces;
    final int[] ends;
    final int @Nullable [] lows;
    final int[] highs;

    Band(int pointCount, int pieceCount) {
      ranks = new int[pointCount];
      points = new Weights(weights.layout(), pointCount);
      probes = new int[pieceCount];
      pieces = new Weights(weights.layout(), pieceCount);
      ends = new int[pieceCount];
      lows = boxes.low()[1] == null ? null : new int[pieceCount];
      highs = new int[pieceCount];
    }

    void addPiece(int piece, int box, int firstRank, int pointsSoFar) {
      probes[piece] = boxes.probes()[box];
      ends[piece] = pointsSoFar;
      highs[piece] = Math.min(boxes.high()[1][box] - firstRank, ranks.length);
      if (lows != null) {
        lows[piece] = Math.max(boxes.low(1, box) - firstRank, 0);
      }
    }

    void solve() {
      new BoxSweep(execution, points, pieces)
          .solve(
              new Boxes(
                  Rows.all(ranks.length),
                  new int[][] {ranks, ranks},
                  Rows.all(probes.length),
                  new int[][] {null, lows},
                  new int[][] {ends, highs},
                  probes.length));
    }
  }
}
