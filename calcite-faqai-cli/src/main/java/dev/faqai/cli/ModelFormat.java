// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.apps.learn.KMeansModel;
import dev.faqai.apps.learn.LinearModel;
import dev.faqai.apps.learn.Model;
import java.util.Locale;
import java.util.Map;

/** The ways to print a model. */
enum ModelFormat {
  TEXT,
  JSON,
  SQL;

  String write(Model model) {
    return switch (this) {
      case TEXT -> summary(model);
      case JSON -> model.toJson();
      case SQL -> model.toSql();
    };
  }

  private static String summary(Model model) {
    StringBuilder text =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "%s on %,d rows: objective %.6g, %s after %,d iterations",
                model.kind(),
                model.rows(),
                model.objective(),
                model.converged() ? "converged" : "not converged",
                model.iterations()));
    if (model instanceof LinearModel linear) {
      append(text, Map.of("(intercept)", linear.intercept()));
      append(text, linear.weights());
    } else if (model instanceof KMeansModel clusters) {
      for (int i = 0; i < clusters.sizes().size(); i++) {
        text.append(
            String.format(Locale.ROOT, "\ncluster %d, %,d rows", i, clusters.sizes().get(i)));
        append(text, clusters.centers().get(i));
      }
    }
    return text.toString();
  }

  /** Names come from the data, so their control characters are kept from the terminal. */
  private static void append(StringBuilder text, Map<String, Double> values) {
    values.forEach(
        (name, value) ->
            text.append(
                String.format(
                    Locale.ROOT, "\n%14.6g  %s", value, name.replaceAll("\\p{Cc}", "?"))));
  }
}
