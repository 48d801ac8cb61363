// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.faqai.apps.Tables;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelTest {
  private static final Tables TABLES = Samples.tables(7, 10);
  private static final String FEATURES = "a.x AS \"x\"\" --\", b.t, b.flag, a.n";

  @ParameterizedTest
  @EnumSource(LinearKind.class)
  void aLinearModelLoadsAgainAndItsSqlPredictsAlike(LinearKind kind, @TempDir Path folder)
      throws Exception {
    String query = LinearTrainerTest.query(kind, FEATURES);
    check(LinearTrainerTest.trainer(kind).train(TABLES.connection(), query), query, folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.k = 1", "CAST(a.j || b.j = a.j || a.j AS VARCHAR)", "a.k + 0.5e0"})
  void anSvmPredictsItsOwnLabels(String label, @TempDir Path folder) throws Exception {
    String query = "SELECT a.v, b.n, %s AS y FROM a JOIN b ON a.id = b.id".formatted(label);
    check(LinearTrainer.svm().label("Y").train(TABLES.connection(), query), query, folder);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void clustersLoadAgainAndTheirSqlPredictsAlike(int k, @TempDir Path folder) throws Exception {
    String query = "SELECT b.v, " + FEATURES + " FROM a, b";
    check(KMeansTrainer.of(k).train(TABLES.connection(), query), query, folder);
  }

  private static void check(Model trained, String query, Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("model.json"), "an older model");
    trained.save(file);
    assertThat(folder.toFile().list()).containsExactly("model.json");
    Model model = Model.load(file);
    assertThat(model.toJson()).isEqualTo(trained.toJson());
    List<Map<String, Object>> rows =
        TABLES.list("SELECT q.*, %s AS predicted FROM (%s) q".formatted(model.toSql(), query));
    assertThat(rows).anyMatch(row -> row.get("n") == null);
    for (Map<String, Object> row : rows) {
      if (row.get("n") == null) {
        assertThat(row.get("predicted")).isNull();
        assertThatThrownBy(() -> model.predict(row)).hasMessageContaining("no value for \"n\"");
      } else if (row.get("predicted") instanceof Number expected) {
        assertThat(((Number) model.predict(row)).doubleValue())
            .isCloseTo(expected.doubleValue(), within(1e-9));
      } else {
        assertThat(model.predict(row)).isEqualTo(row.get("predicted"));
      }
    }
  }

  /** These files stand for users' saved models: add to them, but never change one. */
  @ParameterizedTest
  @CsvSource({"huber, 4.25", "svr, 4.25", "quantile, 4.25", "ordinal, 4", "svm, late", "kmeans, 1"})
  void modelsOfFormatVersion1Load(String kind, String prediction) throws IOException {
    String json = saved(kind);
    Model model = Model.fromJson(json);
    assertThat(model.kind()).isEqualTo(kind);
    assertThat(model.rows()).isEqualTo(5_000_000_000L);
    assertThat(model.predict(Map.of("delay", 4, "origin", "ORD", "weekend", true)))
        .hasToString(prediction);
    assertThat(model.toJson()).isEqualToIgnoringWhitespace(json);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "formatVersion": 1 | "formatVersion": 2 | has format version 2
          "huber"            | "forest"           | unknown model "forest"
          "intercept"        | "bias"             | "intercept" is missing
          "origin=ORD"       | "origin=SFO"       | a number for each of the features
          "rows": 5          | "rows": }          | is JSON, but this is not
          """)
  void aDamagedModelIsRefused(String from, String to, String message) throws IOException {
    String damaged = saved("huber").replace(from, to);
    assertThatThrownBy(() -> Model.fromJson(damaged))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  private static String saved(String kind) throws IOException {
    try (InputStream file = ModelTest.class.getResourceAsStream("v1/" + kind + ".json")) {
      return new String(file.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
