// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.support.CalciteRelease;
import org.apache.calcite.linq4j.Linq4j;
import org.junit.jupiter.api.Test;

/** Guards the build: tests that pass on another release than the one asked for prove nothing. */
class CalciteReleaseTest {
  @Test
  void isTheOneThatTheBuildAskedFor() {
    assertThat(CalciteRelease.VERSION)
        .isEqualTo(System.getProperty("expected.calcite", CalciteRelease.VERSION))
        .isEqualTo(Linq4j.class.getPackage().getImplementationVersion());
  }
}
