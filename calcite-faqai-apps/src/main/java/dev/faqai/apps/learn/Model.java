// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.UUID;

/** A trained model. It is immutable, and needs no connection. */
public abstract sealed class Model permits LinearModel, KMeansModel {
  final Encoding encoding;
  private final Fit fit;

  Model(Encoding encoding, Fit fit) {
    this.encoding = encoding;
    this.fit = fit;
  }

  /**
   * Reads a model that this release, or an earlier one, has saved.
   *
   * @throws IllegalArgumentException if the file is not such a model
   */
  public static Model load(Path file) throws IOException {
    return ModelJson.read(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
  }

  /** As {@link #load}, from the text of {@link #toJson}. */
  public static Model fromJson(String json) {
    return ModelJson.read(json);
  }

  /** Writes the model. An existing file is replaced only once the new one is complete. */
  public void save(Path file) throws IOException {
    String json = toJson() + "\n";
    boolean exists = Files.exists(file);
    if (exists && !Files.isRegularFile(file)) {
      Files.writeString(file, json);
      return;
    }
    Path target = exists ? file.toRealPath() : file;
    Path draft = target.resolveSibling("." + UUID.randomUUID() + ".tmp");
    try {
      Files.writeString(draft, json);
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  public String toJson() {
    return ModelJson.write(this);
  }

  /** One of huber, svr, quantile, ordinal, svm and kmeans. */
  public abstract String kind();

  /**
   * Predicts for a row, given by column name. Text that training never saw has no feature set.
   *
   * @throws IllegalArgumentException if a column is missing, null, or of another type
   */
  public abstract Object predict(Map<String, ?> row);

  /** Returns {@link #predict} as a SQL expression over the columns; NULL where one of them is. */
  public abstract String toSql();

  /** The number of rows of the join that were used. */
  public long rows() {
    return fit.rows();
  }

  /** The number of further rows of the join, which have a NULL. */
  public long skippedRows() {
    return fit.skippedRows();
  }

  /** How often the objective and its gradient were evaluated, or the centers were moved. */
  public int iterations() {
    return fit.iterations();
  }

  /** False if training stopped at its limit of iterations, with the best model so far. */
  public boolean converged() {
    return fit.converged();
  }

  /** The mean loss plus the penalty, or the mean squared distance to the nearest center. */
  public double objective() {
    return fit.objective();
  }
}
