// SPDX-License-Identifier: Apache-2.0
package dev.faqai.config;

import dev.faqai.runtime.engine.plan.Settings;
import java.util.Locale;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The one property that matters to planning, and not to a run. */
@API(status = API.Status.INTERNAL)
public final class ModeProperty {
  public static final String NAME = "faqaiMode";

  private ModeProperty() {}

  public static FaqAiMode read(Function<String, @Nullable String> properties) {
    return Settings.read(
        properties,
        NAME,
        text -> FaqAiMode.valueOf(text.toUpperCase(Locale.ROOT)),
        FaqAiMode.AUTO,
        "AUTO, FORCE or OFF");
  }
}
