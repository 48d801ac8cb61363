// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.OffsetTime;
import java.time.temporal.ChronoField;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeOfDayTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          9:05                 | 09:05Z
          9:05pm               | 21:05Z
          09:05:30,25          | 09:05:30.250Z
          23:59:59.999999999   | 23:59:59.999Z
          09:05 UTC            | 09:05Z
          09:05+02             | 09:05+02:00
          09:05:30 +0545       | 09:05:30+05:45
          09:05-00:30          | 09:05-00:30
          """)
  void meansWhatItsIsoSpellingMeans(String text, OffsetTime iso) {
    assertThat(TimeOfDay.parse(text))
        .isEqualTo(
            new TimeOfDay(
                iso.get(ChronoField.MILLI_OF_DAY), 1000 * iso.getOffset().getTotalSeconds()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"9", "9:5", "9:60", "9:05:60", "13:00 PM", "9:05.5", "9:05 CET"})
  void anythingElseIsNoTime(String text) {
    assertThat(TimeOfDay.parse(text)).isNull();
  }
}
