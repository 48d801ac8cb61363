// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.faqai.apps.learn.LinearModel;
import dev.faqai.apps.learn.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands train, probability and xpath. */
class ApplicationCommandsTest {
  private static final String QUERY =
      "SELECT a.x, b.z, 1 + 2 * a.x - b.z AS y FROM a JOIN b USING (k)";

  @TempDir static Path data;

  @BeforeAll
  static void writeTables() throws IOException {
    Files.writeString(data.resolve("a.csv"), "k,x,p\n1,0,0.5\n1,1,0.5\n1,3,0.5\n");
    Files.writeString(data.resolve("b.csv"), "k,z,p\n1,1,0.5\n1,5,0\n2,,1\n");
  }

  private static Run train(String model, String query, Object... more) {
    return Run.of(
        Stream.concat(Stream.of("train", model, "--data", data, "--query", query), Stream.of(more))
            .toArray());
  }

  @Test
  void outputSavesTheModelAndAFailureKeepsIt(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("model");
    assertThat(train("huber", QUERY, "--label", "y", "--output", file).lines()).isEmpty();
    assertThat(train("svm", QUERY, "--label", "y", "--output", file).error(1))
        .contains("two values");
    LinearModel model = (LinearModel) Model.load(file);
    assertThat(model.rows()).isEqualTo(6);
    assertThat(model.intercept()).isCloseTo(1, within(1e-4));
    assertThat(model.weights().get("z")).isCloseTo(-1, within(1e-4));
  }

  @Test
  void theSqlOfAModelRunsInTheSqlCommand() {
    String expression =
        train("ordinal", QUERY, "--label", "y", "--solver", "cutting-plane", "--format", "sql")
            .lines()
            .get(0);
    String wrong = "SELECT COUNT(*) AS n FROM (" + QUERY + ") q WHERE y <> " + expression;
    assertThat(Run.of("sql", "--data", data, "--format", "csv", "-e", wrong).lines())
        .containsExactly("n", "0");
  }

  @Test
  void clustersAreListedWithTheirSizes() {
    List<String> lines =
        train("kmeans", "SELECT a.x, 10 * b.z AS z FROM a JOIN b USING (k)", "--k", 2, "--seed", 7)
            .lines();
    assertThat(lines.get(0)).startsWith("kmeans on 6 rows: objective 1.55556, converged");
    assertThat(lines).map(String::strip).contains("cluster 1, 3 rows", "1.33333  x", "50.0000  z");
  }

  @Test
  void skippedRowsAndAnEarlyStopAreReported() {
    Run run =
        train(
            "svr",
            "SELECT x, z, x + z AS label FROM a, b",
            "--max-iterations",
            2,
            "--format",
            "json");
    assertThat(run.exitCode()).isZero();
    assertThat(run.err()).contains("skipped 3 of", "did not converge");
    assertThat(Model.fromJson(run.out()).converged()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          huber    | --k        | 3      | --k does not go with huber
          kmeans   | --seed     | 1      | needs the number of clusters
          quantile | --quantile | 2      | between 0 and 1
          svm      | --solver   | newton | subgradient or cutting-plane
          """)
  void wrongOptionsAreUsageErrors(String model, String option, String value, String message) {
    assertThat(train(model, QUERY, option, value).error(2)).contains(message);
  }

  @Test
  void probabilityPrintsTheNumberAlone() {
    String from = "SELECT 1 FROM a, b WHERE ";
    assertThat(
            Run.of("probability", "--data", data, "--column", "p", "--query", from + "a.x <= b.z;")
                .lines())
        .containsExactly("0.375");
    assertThat(Run.of("probability", "--data", data, "--query", from + "a.k = b.k").error(1))
        .contains("by an equality");
  }

  @Test
  void xpathPrintsPathsOrTheirNumber(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("shelf.xml"), "<r><a><b/></a><a/><b/></r>");
    assertThat(Run.of("xpath", file, "//b").lines())
        .containsExactly("/r[1]/a[1]/b[1]", "/r[1]/b[1]");
    assertThat(Run.of("xpath", "--count", file, "//a[not(b)]").lines()).containsExactly("1");
    assertThat(Run.of("xpath", file, "//a/@id").error(1)).contains("attributes");
    assertThat(Run.of("xpath", folder.resolve("none.xml"), "a").error(1)).contains("no such file");
    assertThat(Run.withInput("<r><a></r>", "xpath", "-", "a").error(1)).contains("line 1");
  }
}
