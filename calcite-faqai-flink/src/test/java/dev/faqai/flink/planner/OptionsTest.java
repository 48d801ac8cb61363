// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.config.FaqAiMode;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.Test;

class OptionsTest {
  @Test
  void theModeIsAutoUnlessItIsSet() {
    assertThat(Options.mode(new Configuration())).isEqualTo(FaqAiMode.AUTO);
    assertThat(Options.mode(Configuration.fromMap(Map.of("faqaiMode", "force"))))
        .isEqualTo(FaqAiMode.FORCE);
  }

  @Test
  void onlyTheExecutorsGivenSettingsArePassedOn() {
    assertThat(
            Options.settings(
                Configuration.fromMap(Map.of("faqaiThreads", "3", "faqaiMode", "OFF"))))
        .isEqualTo(Map.of("faqaiThreads", "3"));
  }

  @Test
  void aBadSettingFailsAtOnce() {
    assertThatThrownBy(() -> Options.settings(Configuration.fromMap(Map.of("faqaiMemory", "much"))))
        .hasMessageContaining("faqaiMemory is 'much'");
  }
}
