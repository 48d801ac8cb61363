// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import dev.faqai.apps.join.Piecewise;
import dev.faqai.apps.join.Piecewise.Piece;
import dev.faqai.apps.solve.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A linear model's mean loss over a training set, and its gradient.
 *
 * <p>With the score f and the label y, every loss is a piecewise function of f - y. The hinges add
 * a part that is linear in f, and so is summed once and for all; the ordinal hinge also adds kinks
 * in f at the inner levels. So no loss needs a query for each value of the label.
 */
final class MeanLoss {
  private static final Piece ZERO = new Piece(0, 0, 0);

  private final TrainingSet data;
  private final Piecewise ofResidual;
  private final @Nullable Piecewise ofScore;
  private final double[] linearPart;
  private final double constantPart;

  MeanLoss(TrainingSet data, LinearKind kind, double parameter) {
    this.data = data;
    ofResidual = ofResidual(kind, parameter);
    linearPart = new double[data.width()];
    if (!kind.isClassifier()) {
      ofScore = null;
      constantPart = 0;
      return;
    }
    double[] means = data.means();
    double[] label = new double[data.width()];
    label[data.label()] = 1;
    double[] timesLabel = new double[data.width()];
    double halfSquare = data.mean(Piecewise.HALF_SQUARE, label, timesLabel);
    if (kind == LinearKind.SVM) {
      // max(0, 1 - y f) = max(0, y - f) + (1 - y) (f + 1) / 2, for y = -1 or 1.
      ofScore = null;
      Arrays.setAll(linearPart, i -> (means[i] - timesLabel[i]) / 2);
      constantPart = (1 - means[data.label()]) / 2;
    } else {
      // With levels 0 to m, the loss is max(0, y - f), plus max(0, t - f) for each 0 < t < m, plus
      // f - t for each y <= t < m.
      int top = (int) ((Long) data.classes().get(1) - (Long) data.classes().get(0));
      ofScore = top > 1 ? ramps(IntStream.range(1, top).asDoubleStream().toArray()) : null;
      Arrays.setAll(linearPart, i -> top * means[i] - timesLabel[i]);
      constantPart = halfSquare - means[data.label()] / 2 - top * (top - 1) / 2.0;
    }
  }

  private static Piecewise ofResidual(LinearKind kind, double parameter) {
    double[] around = {-parameter, parameter};
    double corner = -parameter * parameter / 2;
    return switch (kind) {
      case HUBER ->
          new Piecewise(
              around,
              List.of(
                  new Piece(corner, -parameter, 0),
                  new Piece(0, 0, 1),
                  new Piece(corner, parameter, 0)));
      case SVR ->
          new Piecewise(
              around, List.of(new Piece(-parameter, -1, 0), ZERO, new Piece(-parameter, 1, 0)));
      case QUANTILE ->
          new Piecewise(
              new double[] {0},
              List.of(new Piece(0, -parameter, 0), new Piece(0, 1 - parameter, 0)));
      case ORDINAL, SVM -> ramps(0);
    };
  }

  /** Returns the sum of max(0, knot - z) over some knots. */
  private static Piecewise ramps(double... knots) {
    List<Piece> pieces = new ArrayList<>();
    for (int passed = 0; passed <= knots.length; passed++) {
      pieces.add(new Piece(Arrays.stream(knots).skip(passed).sum(), passed - knots.length, 0));
    }
    return new Piecewise(knots, pieces);
  }

  /**
   * Returns the mean loss of the score {@code weights . x}, in which the label has no weight, and
   * adds the gradient by the other weights.
   */
  double evaluate(double[] weights, double[] gradient) {
    double[] residual = weights.clone();
    residual[data.label()] = -1;
    double loss = data.mean(ofResidual, residual, gradient);
    if (ofScore != null) {
      loss += data.mean(ofScore, weights, gradient);
    }
    Arrays.setAll(gradient, i -> gradient[i] + linearPart[i]);
    // Rounding can leave a perfect fit just below zero.
    return Math.max(0, loss + Vectors.dot(linearPart, weights) + constantPart);
  }
}
