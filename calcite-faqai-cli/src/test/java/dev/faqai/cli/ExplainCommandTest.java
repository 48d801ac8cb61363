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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          COUNT(*) FROM t a, t b WHERE a.price * b.price < 5                        | t#1.price * t#2.price < 5 is evaluated
          SUM(MOD(a.price + b.price, 7)) FROM t a, t b WHERE a.price < b.price      | SUM(MOD(t#1.price + t#2.price, 7)) is evaluated
          SUM((a.price + b.price) / 2) FROM t a, t b WHERE a.price < b.price        | / 2) is evaluated
          BIT_OR(a.price + b.price) FROM t a, t b WHERE a.price < b.price           | BIT_OR(t#1.price + t#2.price) is evaluated
          COUNT(*) FROM t a, t b WHERE a.price < b.price GROUP BY b.price - a.price | t#2.price - t#1.price is evaluated
          MODE(a.price - b.price), COUNT(*) FROM t a, t b WHERE a.price < b.price   | Calcite computes MODE(t#1.price - t#2.price) on
          RANK() OVER (PARTITION BY a.price ORDER BY b.price) FROM t a, t b WHERE a.price < b.price | RANK() OVER (PARTITION BY t#1.price ORDER BY t#2.price)
          """)
  void warnsOfListedPairsAndNamesTheCause(String query, String cause) throws IOException {
    assertThat(explain("SELECT " + query).lines())
        .filteredOn(line -> line.startsWith("Warning: The pairs of t#1, t#2 are listed"))
        .singleElement()
        .asString()
        .contains(cause);
    assertThat(analyze("SELECT " + query).at("/operators/0/analysis/listedRows").asLong())
        .isGreaterThanOrEqualTo(200 * 199 / 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SUM(a.price * b.price), MAX(b.price - a.price), VAR_POP(ABS(a.shop - b.price)) FROM t a, t"
            + " b WHERE a.price < b.price",
        "a.price, COUNT(DISTINCT b.shop) FROM t a, t b WHERE b.price BETWEEN a.price - 90 AND"
            + " a.price GROUP BY a.price",
        "RANK() OVER (ORDER BY COUNT(*)) FROM t a, t b WHERE a.price < b.price GROUP BY a.price"
      })
  void doesNotWarnWhereNoPairIsListed(String query) throws IOException {
    JsonNode root = analyze("SELECT " + query);
    assertThat(root.get("warnings")).isEmpty();
    assertThat(root.at("/operators/0/analysis/listedRows").asLong(-1)).isZero();
  }

  @Test
  void analyzeCountsThePairsOfAScan() throws IOException {
    JsonNode run =
        analyze("SELECT COUNT(*) FROM t a JOIN t b ON a.price = b.price AND a.shop <= b.shop")
            .at("/operators/0/analysis");
    assertThat(run.at("/kernels/pair scan").asInt()).isOne();
    assertThat(run.get("listedRows").asLong()).isEqualTo(200);
    assertThat(run.get("neverListed").asLong()).isZero();
  }

  /** Only the data shows that b and c make a small bag, and a and b a large one. */
  @Test
  void analyzeShowsTheDecompositionThatTheRunChose() throws IOException {
    String sql =
        "SELECT COUNT(*) FROM t a, t b, t c WHERE a.shop = b.shop AND b.price = c.price AND a.price"
            + " + b.price < c.price + 9 AND a.price * 2 > c.price";
    JsonNode operator = analyze(sql).at("/operators/0");
    JsonNode chosen = operator.at("/analysis/decompositions");
    assertThat(chosen.findValues("parts").stream().mapToLong(JsonNode::asLong).sum())
        .isEqualTo(operator.at("/analysis/parts").asLong());
    assertThat(chosen.at("/0/bags")).isNotEmpty().isNotEqualTo(operator.get("bags"));
    assertThat(text(explain(sql, "--analyze"))).contains("Chosen for 1 part:");
  }

  private JsonNode analyze(String sql) throws IOException {
    return new ObjectMapper().readTree(text(explain(sql, "--analyze", "--format", "json")));
  }

  @Test
  void json() throws IOException {
    JsonNode root = analyze(PAIRS);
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
