// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every example runs through the operator and starts with the rows that DuckDB gives. */
class ExamplesTest {
  private static final Path EXAMPLES = Path.of("../examples");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flights-discordant.sql  | 66257353474
          flights-connections.sql | ORD,21553666,33431952394
          flights-congestion.sql  | DFW,529553,4.65456148
          flights-three-legs.sql  | LAX,633298,2628
          flights-budget.sql      | 194689954,16.6863023
          """)
  void flights(String script, String firstRow) {
    Path data = EXAMPLES.resolve("data");
    assertThat(Run.of("explain", "--data", data, EXAMPLES.resolve(script)).lines())
        .anyMatch(line -> line.contains("EnumerableFaqAi"));
    assertThat(
            Run.of("sql", "--data", data, "--format", "csv", EXAMPLES.resolve(script))
                .lines()
                .get(1))
        .startsWith(firstRow);
  }

  @Test
  void tour() {
    Path data = EXAMPLES.resolve("data");
    Path script = EXAMPLES.resolve("tour.sql");
    assertThat(Run.of("explain", "--data", data, "--mode", "force", script).lines())
        .filteredOn(line -> line.contains("EnumerableFaqAi"))
        .hasSize(3);
    assertThat(Run.of("sql", "--data", data, "--mode", "force", "--format", "csv", script).lines())
        .containsSubsequence(
            "garden,2,1394.25",
            "attic,1,490.5",
            "Amara,2,265.0",
            "Dalia,4,466.25",
            "Emeka,2,134.75",
            "13");
  }
}
