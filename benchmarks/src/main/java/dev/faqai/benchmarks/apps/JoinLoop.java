// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks.apps;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The peer: one iteration as nested loops over a star's join, on primitive arrays and all cores. It
 * never stores a row, works out the outer tables' share once for each run of the innermost loop,
 * and evaluates the linear losses without branching on the data.
 */
final class JoinLoop {
  private final Star star;
  private final int last;

  JoinLoop(Star star) {
    this.star = star;
    last = star.features.length - 1;
  }

  /** The models with their defaults, and the column that each predicts. */
  enum Loss {
    HUBER("y"),
    SVR("y"),
    QUANTILE("y"),
    ORDINAL("grade"),
    SVM("side");

    final String label;

    Loss(String label) {
      this.label = label;
    }
  }

  /** The innermost loop, given the outer tables' features and the row of the first. */
  private interface Inner {
    void run(double[] outer, int firstRow, int from, int to, double[] sums);
  }

  /** Returns the mean loss, followed by its gradient. */
  double[] linear(Loss loss, double intercept, double[] weights) {
    double[] labels = requireNonNull(star.labels.get(loss.label));
    int own = last * Star.FEATURES;
    double[][] x = star.features[last];
    return means(
        weights.length + 2,
        (outer, firstRow, from, to, sums) -> {
          double base = intercept;
          for (int i = 0; i < own; i++) {
            base += weights[i] * outer[i];
          }
          double y = labels[firstRow];
          double total = 0;
          double slopes = 0;
          double first = 0;
          double second = 0;
          double third = 0;
          for (int row = from; row < to; row++) {
            double f =
                base
                    + weights[own] * x[0][row]
                    + weights[own + 1] * x[1][row]
                    + weights[own + 2] * x[2][row];
            double z = f - y;
            double slope = 0;
            if (loss == Loss.HUBER) {
              slope = (Math.abs(z + 1) - Math.abs(z - 1)) / 2;
              total += slope * (z - slope / 2);
            } else if (loss == Loss.SVR) {
              slope = step(z - 0.1) - step(-z - 0.1);
              total += slope * z - 0.1 * Math.abs(slope);
            } else if (loss == Loss.QUANTILE) {
              slope = step(z) - 0.5;
              total += slope * z;
            } else if (loss == Loss.SVM) {
              slope = -y * step(1 - y * f);
              total += slope * z;
            } else {
              for (int t = 1; t < Star.LEVELS; t++) {
                double beyond = t < y ? f - t - 1 : f - t;
                double hinge = t < y ? step(beyond) - 1 : step(beyond);
                slope += hinge;
                total += hinge * beyond;
              }
            }
            slopes += slope;
            first += slope * x[0][row];
            second += slope * x[1][row];
            third += slope * x[2][row];
          }
          sums[0] += total;
          sums[1] += slopes;
          for (int i = 0; i < own; i++) {
            sums[2 + i] += slopes * outer[i];
          }
          sums[2 + own] += first;
          sums[3 + own] += second;
          sums[4 + own] += third;
        });
  }

  private static double step(double value) {
    return 0.5 + Math.copySign(0.5, value);
  }

  /** Returns the mean squared distance, followed by each cluster's share and sums. */
  double[] kMeans(double[][] centers) {
    int own = last * Star.FEATURES;
    int stride = 1 + own + Star.FEATURES;
    double[][] x = star.features[last];
    return means(
        1 + centers.length * stride,
        (outer, firstRow, from, to, sums) -> {
          double[] base = new double[centers.length];
          for (int c = 0; c < centers.length; c++) {
            for (int i = 0; i < own; i++) {
              base[c] += square(outer[i] - centers[c][i]);
            }
          }
          int[] counts = new int[centers.length];
          double total = 0;
          for (int row = from; row < to; row++) {
            int best = 0;
            double least = Double.POSITIVE_INFINITY;
            for (int c = 0; c < centers.length; c++) {
              double[] center = centers[c];
              double distance =
                  base[c]
                      + square(x[0][row] - center[own])
                      + square(x[1][row] - center[own + 1])
                      + square(x[2][row] - center[own + 2]);
              if (distance < least) {
                least = distance;
                best = c;
              }
            }
            total += least;
            counts[best]++;
            for (int f = 0; f < Star.FEATURES; f++) {
              sums[2 + best * stride + own + f] += x[f][row];
            }
          }
          sums[0] += total;
          for (int c = 0; c < centers.length; c++) {
            sums[1 + c * stride] += counts[c];
            for (int i = 0; i < own; i++) {
              sums[2 + c * stride + i] += counts[c] * outer[i];
            }
          }
        });
  }

  private static double square(double value) {
    return value * value;
  }

  private double[] means(int width, Inner inner) {
    List<double[]> byKey =
        IntStream.range(0, star.keys)
            .parallel()
            .mapToObj(
                key -> {
                  double[] sums = new double[width];
                  visit(0, key * star.rowsPerKey, new double[last * Star.FEATURES], 0, inner, sums);
                  return sums;
                })
            .toList();
    return IntStream.range(0, width)
        .mapToDouble(i -> byKey.stream().mapToDouble(sums -> sums[i]).sum() / star.joinRows())
        .toArray();
  }

  private void visit(
      int table, int from, double[] outer, int firstRow, Inner inner, double[] sums) {
    int to = from + star.rowsPerKey;
    if (table == last) {
      inner.run(outer, firstRow, from, to, sums);
      return;
    }
    for (int row = from; row < to; row++) {
      for (int f = 0; f < Star.FEATURES; f++) {
        outer[table * Star.FEATURES + f] = star.features[table][f][row];
      }
      visit(table + 1, from, outer, table == 0 ? row : firstRow, inner, sums);
    }
  }
}
