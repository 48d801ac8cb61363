// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.config.FaqAiMode;
import dev.faqai.runtime.engine.plan.Settings;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Reads the driver's properties from Flink's configuration. */
final class Options {

  private Options() {}

  static FaqAiMode mode(ReadableConfig config) {
    return FaqAiMode.read(name -> get(config, name));
  }

  /** Returns the executor's settings that are given. A bad one fails here rather than in a task. */
  static Map<String, String> settings(ReadableConfig config) {
    Map<String, String> given = new HashMap<>();
    Settings.parse(name -> given.computeIfAbsent(name, unused -> get(config, name)));
    return given;
  }

  private static @Nullable String get(ReadableConfig config, String name) {
    return config.get(ConfigOptions.key(name).stringType().noDefaultValue());
  }
}
