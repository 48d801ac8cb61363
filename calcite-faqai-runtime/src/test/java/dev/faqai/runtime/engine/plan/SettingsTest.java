// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.exec.Tuning;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @Test
  void whatIsNotGivenHasItsDefault() {
    Runtime runtime = Runtime.getRuntime();
    assertThat(Settings.parse(name -> null))
        .isEqualTo(
            new Settings(
                runtime.availableProcessors(),
                Memory.defaultLimit(),
                System.getProperty("java.io.tmpdir"),
                Tuning.DEFAULT));
  }

  @Test
  void propertiesAreFoundInAnyCaseAndOfAnyClass() {
    Properties properties = new Properties();
    properties.putAll(
        Map.of(
            "faqaiThreads",
            3,
            "FAQAIMEMORY",
            " 2k ",
            "faqaitempdirectory",
            "spill",
            "faqaiTuning",
            "chunkRows:5"));
    assertThat(Settings.parse(name -> Settings.find(properties, name)))
        .isEqualTo(new Settings(3, 2048, "spill", Tuning.parse("chunkRows:5")));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1",
    "10b, 10",
    "1.5k, 1536",
    "512m, 536870912",
    "2 GiB, 2147483648",
    "1TB, 1099511627776"
  })
  void sizesAreInPowersOf1024(String text, long bytes) {
    assertThat(Settings.parseBytes(text)).isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource({
    "faqaiThreads, 0",
    "faqaiThreads, two",
    "faqaiMemory, -1",
    "faqaiMemory, 0.5",
    "faqaiMemory, 1.2.3k",
    "faqaiMemory, 3x",
    "faqaiMemory, 99999999t",
    "faqaiTuning, unknown:1",
    "faqaiTuning, chunkRows:0"
  })
  void aBadValueIsReportedWithItsName(String name, String text) {
    assertThatThrownBy(() -> Settings.parse(Map.of(name, text)::get))
        .isInstanceOf(FaqAiException.class)
        .hasMessageStartingWith(name + " is '" + text + "', but must be ");
  }
}
