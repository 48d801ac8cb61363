// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import java.util.Locale;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The losses of linear models. Saved models have their names in lower case. */
enum LinearKind {
  HUBER("delta"),
  SVR("epsilon"),
  QUANTILE("quantile"),
  ORDINAL(null),
  SVM(null);

  /** The name of the loss's parameter, which only the regressions have. */
  final @Nullable String parameter;

  LinearKind(@Nullable String parameter) {
    this.parameter = parameter;
  }

  boolean isClassifier() {
    return parameter == null;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
