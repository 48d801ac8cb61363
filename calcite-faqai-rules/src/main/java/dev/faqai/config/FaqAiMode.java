// SPDX-License-Identifier: Apache-2.0
package dev.faqai.config;

import dev.faqai.runtime.engine.plan.Settings;
import java.util.Locale;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * When queries are rewritten. The hints {@code FAQAI} and {@code NO_FAQAI} select {@link #FORCE}
 * and {@link #OFF} for one statement.
 */
public enum FaqAiMode {
  /** Where that is expected to help. */
  AUTO,
  /** Wherever that is valid, however small the input. */
  FORCE,
  /** Never. */
  OFF;

  @API(status = API.Status.INTERNAL)
  public static final String PROPERTY = "faqaiMode";

  @API(status = API.Status.INTERNAL)
  public static FaqAiMode read(Function<String, @Nullable String> properties) {
    return Settings.read(
        properties,
        PROPERTY,
        text -> valueOf(text.toUpperCase(Locale.ROOT)),
        AUTO,
        "AUTO, FORCE or OFF");
  }
}
