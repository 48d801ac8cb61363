// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/**
 * A model's textbook linear program, with slack variables for every listed row. Squares are
 * replaced by chords, which overstate the optimum by less than half a percent.
 */
final class ExactProgram {
  private final ExpressionsBasedModel program = new ExpressionsBasedModel();
  private final List<Variable> weights = new ArrayList<>();

  private ExactProgram() {}

  /** Returns the least objective of a model's task on some rows, whose label is y. */
  static double optimum(LinearModel model, List<Map<String, Object>> rows) {
    return new ExactProgram().solve(model, rows);
  }

  private double solve(LinearModel model, List<Map<String, Object>> rows) {
    LinearModel.Task task = model.task;
    double parameter = task.parameter();
    for (int i = 0; i <= model.weights().size(); i++) {
      weights.add(program.addVariable());
      if (i > 0 && task.lambda() > 0) {
        Expression weight = program.addExpression().level(0).set(weights.get(i), -1);
        double[] ends = DoubleStream.iterate(0.005, end -> end < 20, end -> 1.12 * end).toArray();
        addHalfSquare(weight, rows.size() * task.lambda(), ends);
      }
    }
    for (Map<String, Object> row : rows) {
      double[] x = Samples.vector(row, model.weights().keySet());
      double y = Samples.value(row, "y");
      switch (task.kind()) {
        case HUBER -> {
          Expression residual = hinge(parameter, 1, x, y).lower(y);
          residual.set(program.addVariable().lower(0).weight(parameter), 1);
          addHalfSquare(
              residual,
              1,
              IntStream.rangeClosed(1, 8).mapToDouble(i -> i * parameter / 8).toArray());
        }
        case SVR -> {
          hinge(1, 1, x, y + parameter);
          hinge(1, -1, x, y - parameter);
        }
        case QUANTILE -> {
          hinge(1 - parameter, 1, x, y);
          hinge(parameter, -1, x, y);
        }
        case SVM -> hinge(1, -y, x, y);
        case ORDINAL -> {
          for (long t = (Long) model.classes.get(0); t <= (Long) model.classes.get(1); t++) {
            if (t != y) {
              hinge(1, t < y ? -1 : 1, x, t < y ? t + 1 : t - 1);
            }
          }
        }
      }
    }
    Optimisation.Result result = program.minimise();
    assertThat(result.getState().isOptimal()).as("%s", result.getState()).isTrue();
    return result.getValue() / rows.size();
  }

  /** Adds to an expression a free number z, and charges {@code cost * z * z / 2} for it. */
  private void addHalfSquare(Expression expression, double cost, double[] chordEnds) {
    double start = 0;
    for (double end : chordEnds) {
      for (int sign : new int[] {-1, 1}) {
        expression.set(
            program.addVariable().lower(0).upper(end - start).weight(cost * (start + end) / 2),
            sign);
      }
      start = end;
    }
  }

  /** Charges {@code cost * max(0, sign * (f - knot))}. */
  private Expression hinge(double cost, double sign, double[] x, double knot) {
    Expression bound = program.addExpression().upper(sign * knot);
    Variable slack = program.addVariable().lower(0).weight(cost);
    bound.set(slack, -1).set(weights.get(0), sign);
    for (int i = 0; i < x.length; i++) {
      bound.set(weights.get(i + 1), sign * x[i]);
    }
    return bound;
  }
}
