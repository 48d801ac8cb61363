// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import dev.faqai.apps.solve.Vectors;
import java.util.List;
import java.util.Map;

/** An intercept and a weight for each feature. */
public final class LinearModel extends Model {
  final Task task;

  /** The two classes of svm, or the lowest and highest level of ordinal; otherwise empty. */
  final List<Object> classes;

  private final double intercept;
  private final double[] weights;

  LinearModel(
      Encoding encoding,
      Fit fit,
      Task task,
      List<Object> classes,
      double intercept,
      double[] weights) {
    super(encoding, fit);
    this.task = task;
    this.classes = List.copyOf(classes);
    this.intercept = intercept;
    this.weights = weights;
  }

  @Override
  public String kind() {
    return task.kind.toString();
  }

  public double intercept() {
    return intercept;
  }

  /** The weights by feature name. The features of text are named {@code column=value}. */
  public Map<String, Double> weights() {
    return encoding.named(weights);
  }

  /** Returns the intercept plus a row's features times their weights. */
  public double score(Map<String, ?> row) {
    return intercept + Vectors.dot(weights, encoding.encode(row));
  }

  /**
   * Returns a regression's score as a Double, the level nearest to an ordinal's score as a Long, or
   * one of the two labels of an svm: the greater if the score is positive.
   */
  @Override
  public Object predict(Map<String, ?> row) {
    double score = score(row);
    return switch (task.kind) {
      case HUBER, SVR, QUANTILE -> score;
      case SVM -> classes.get(score > 0 ? 1 : 0);
      case ORDINAL -> Math.max(level(0), Math.min(level(1), Math.round(score)));
    };
  }

  private long level(int end) {
    return (Long) classes.get(end);
  }

  @Override
  public String toSql() {
    String score = encoding.sumSql(intercept, weights);
    return switch (task.kind) {
      case HUBER, SVR, QUANTILE -> score;
      case SVM ->
          "CASE WHEN %s > 0 THEN %s WHEN %1$s <= 0 THEN %s END"
              .formatted(score, classSql(1), classSql(0));
      case ORDINAL ->
          "CASE WHEN %s < %s THEN %2$s WHEN %1$s > %s THEN %3$s ELSE CAST(FLOOR(%1$s + 0.5E0) AS BIGINT) END"
              .formatted(score, level(0), level(1));
    };
  }

  /** Text literals of different lengths would be padded to the longer. */
  private String classSql(int index) {
    String literal = SqlText.literal(classes.get(index));
    return classes.get(index) instanceof String ? "CAST(" + literal + " AS VARCHAR)" : literal;
  }

  /** What was minimised. */
  record Task(LinearKind kind, double parameter, String label, double lambda) {}
}
