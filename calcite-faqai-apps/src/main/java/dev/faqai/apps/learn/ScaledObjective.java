// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import dev.faqai.apps.solve.Objective;
import dev.faqai.apps.solve.Vectors;
import java.util.stream.IntStream;

/**
 * A linear model's objective in coordinates that suit the solvers: features are centred and have
 * like effects, and a typical residual costs about one. The penalty stays on the weights of the
 * unscaled features, so the optimum is the same.
 */
final class ScaledObjective implements Objective {
  /** A feature that varies by less than this share of its size only has rounding errors. */
  private static final double ROUNDING = 1e-14;

  private final TrainingSet data;
  private final MeanLoss loss;
  private final double[] means;
  private final double typicalLoss;

  /** The weight that a unit of each coordinate stands for; the last is the intercept's. */
  private final double[] units;

  private final double[] penalties;

  ScaledObjective(TrainingSet data, LinearModel.Task task) {
    this.data = data;
    loss = new MeanLoss(data, task.kind(), task.parameter());
    means = data.means();
    double spread = data.labelSpread();
    if (spread == 0) {
      double variance = data.variance(data.label(), means[data.label()], task.label());
      spread = variance > 0 ? Math.sqrt(variance) : 1;
    }
    typicalLoss =
        task.kind() == LinearKind.HUBER ? spread * Math.min(spread, task.parameter()) : spread;
    double[] variances = data.variances(means);
    units = new double[data.features() + 1];
    penalties = new double[units.length];
    for (int i = 0; i < variances.length; i++) {
      double deviation = Math.sqrt(variances[i]);
      if (deviation > ROUNDING * Math.abs(data.origins()[i] + means[i])) {
        units[i] = 1 / Math.hypot(deviation / spread, Math.sqrt(task.lambda() / typicalLoss));
        penalties[i] = task.lambda() * units[i] * units[i] / typicalLoss;
      }
    }
    units[data.one()] = spread;
  }

  @Override
  public double[] penalties() {
    return penalties;
  }

  @Override
  public double loss(double[] point, double[] subgradient) {
    double[] gradient = new double[data.width()];
    double value = loss.evaluate(storedWeights(point), gradient);
    for (int i = 0; i < units.length; i++) {
      double centring = i == data.one() ? 0 : means[i] * gradient[data.one()];
      subgradient[i] = units[i] * (gradient[i] - centring) / typicalLoss;
    }
    return value / typicalLoss;
  }

  /** Returns the weights of the training set's columns, which are stored less their origins. */
  private double[] storedWeights(double[] point) {
    double[] weights = new double[data.width()];
    for (int i = 0; i < units.length; i++) {
      weights[i] = units[i] * point[i];
    }
    weights[data.one()] -= Vectors.dot(weights(point), means);
    return weights;
  }

  double[] weights(double[] point) {
    return IntStream.range(0, data.features()).mapToDouble(i -> units[i] * point[i]).toArray();
  }

  double intercept(double[] point) {
    return storedWeights(point)[data.one()]
        - Vectors.dot(weights(point), data.origins())
        + data.origins()[data.label()];
  }

  double unscaled(double value) {
    return value * typicalLoss;
  }
}
