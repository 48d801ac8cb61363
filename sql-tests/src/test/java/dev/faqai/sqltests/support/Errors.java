// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Throwables;
import dev.faqai.runtime.exec.FaqAiException;
import java.sql.SQLException;
import java.util.Optional;

/** Looks into chains of causes. */
public final class Errors {
  private Errors() {}

  /** Returns the operator's own exception, if there is one among the causes. */
  public static Optional<FaqAiException> find(Throwable thrown) {
    return Throwables.getCausalChain(thrown).stream()
        .filter(FaqAiException.class::isInstance)
        .map(FaqAiException.class::cast)
        .findFirst();
  }

  /** Fails unless the operator raised the error, and it is of the given kind. */
  public static void assertFromOperator(Throwable thrown, FaqAiException.Kind kind) {
    assertThat(operatorError(thrown).kind()).isEqualTo(kind);
  }

  /** Fails unless the operator raised the error, in words that contain the given ones. */
  public static void assertFromOperator(Throwable thrown, String words) {
    assertThat(operatorError(thrown)).hasMessageContaining(words);
  }

  private static FaqAiException operatorError(Throwable thrown) {
    assertThat(thrown).as("what the query threw").isInstanceOf(SQLException.class);
    return find(thrown).orElseThrow(() -> new AssertionError("Not the operator's error", thrown));
  }
}
