// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The explain command in its three formats. */
class ExplainCommandTest {
  private static final String PAIRS =
      "SELECT COUNT(*) FROM t a JOIN t b ON a.shop = b.shop AND a.price < b.price";

  @TempDir Path folder;

  @BeforeEach
  void writeTable() throws IOException {
    // Two shops with 100 different prices each: 2 * (100 * 99 / 2) pairs.
    Files.writeString(
        folder.resolve("t.csv"),
        IntStream.range(0, 200)
            .mapToObj(i -> i % 2 + "," + i + "," + i + "\n")
            .collect(Collectors.joining("", "shop,price,\"a\"\"\\N&lt;\"\n", "")));
  }

  private Run explain(String sql, String... options) {
    return Run.of(
        Stream.concat(
                Stream.of("explain", "--data", folder, "--mode", "force", "-e", sql),
                Arrays.stream(options))
            .toArray());
  }

  private static String text(Run run) {
    return String.join("\n", run.lines());
  }

  @Test
  void aTreeInTheUsersNames() {
    assertThat(text(explain(PAIRS)))
        .containsPattern("search .*price [<>] .*price")
        .containsPattern("match .*shop")
        .contains("\u2514\u2500 [", "about N steps", "relaxedFaqw = 1", "EnumerableFaqAi")
        .doesNotContain("Rows read");
  }

  @Test
  void analyzeCountsThePairsNeverListed() {
    assertThat(text(explain(PAIRS, "--analyze")))
        .contains("9,900, of which 9,900 were never listed", "Kernels:", "Times:");
  }

  @Test
  void json() throws IOException {
    JsonNode root =
        new ObjectMapper().readTree(text(explain(PAIRS, "--analyze", "--format", "json")));
    assertThat(root.get("rewritten").asBoolean()).isTrue();
    assertThat(root.at("/operators/0/widths/relaxedFaqw").asText()).isEqualTo("1");
    assertThat(root.at("/operators/0/bags/0/parent").isNull()).isTrue();
    assertThat(root.at("/operators/0/analysis/neverListed").asLong()).isEqualTo(9900);
  }

  @Test
  void dotKeepsNamesAsText() {
    String name = "\"a\"\"\\N&lt;\"";
    assertThat(
            text(
                explain(
                    "SELECT COUNT(*) FROM t a JOIN t b ON a.%s < b.price".formatted(name),
                    "--format",
                    "dot")))
        .startsWith("graph faqai {")
        .contains("operator0_0 -- operator0_1", "\\\"\\\\N&amp;lt;");
  }

  @Test
  void aQueryThatKeepsItsPlanSaysWhy() {
    assertThat(text(explain("SELECT SUM(price) FROM t")))
        .startsWith("Not rewritten: It has no join")
        .contains("EnumerableAggregate");
  }

  @Test
  void errorsHaveTheirPlace() {
    assertThat(explain("SELECT prize FROM t").error(1))
        .contains("line 1, column 8", "Did you mean price?");
  }
}
