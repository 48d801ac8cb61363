// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.random.Sql.Dialect;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A query and data on which engines disagree, and the means to make both small. */
record Finding(
    long seed, Profile profile, Database settings, Query query, DataSet data, Verdict verdict) {
  /** Each attempt plans the query again, which costs far more than running it. */
  private static final int QUERY_ATTEMPTS = 30;

  /** Returns a finding with the same symptom, from which rows and pieces of SQL are removed. */
  Finding shrunk(DuckDb duckDb) throws SQLException {
    Finding best = this;
    List<Sql> pieces = query.write(Dialect.CALCITE).optional;
    int attempts = 0;
    for (Sql piece : pieces) {
      Query smaller = best.query.without(piece);
      boolean changes = !smaller.text(Dialect.CALCITE).equals(best.query.text(Dialect.CALCITE));
      if (changes && attempts++ < QUERY_ATTEMPTS) {
        try (Trial trial = new Trial(smaller, profile, settings, duckDb)) {
          best = best.ifStillFound(trial, smaller, data);
        }
      }
    }
    try (Trial trial = new Trial(best.query, profile, settings, duckDb)) {
      for (int table = 0; table < DataSet.TABLES; table++) {
        if (best.query.mentions("t" + table)) {
          best = best.withFewerRows(trial, table);
        }
      }
    }
    return best;
  }

  private Finding withFewerRows(Trial trial, int table) {
    Finding best = this;
    for (int run = Integer.highestOneBit(data.tables().get(table).size()); run > 0; run /= 2) {
      for (int from = best.data.tables().get(table).size() - run; from >= 0; from -= run) {
        best = best.ifStillFound(trial, query, best.data.withoutRows(table, from, from + run));
      }
    }
    return best;
  }

  private Finding ifStillFound(Trial trial, Query smallerQuery, DataSet smallerData) {
    Verdict again = trial.judge(smallerData, verdict.kind() == Verdict.Kind.SHARED_WITH_STOCK);
    return again.isLike(verdict)
        ? new Finding(seed, profile, settings, smallerQuery, smallerData, again)
        : this;
  }

  /** Writes the finding in the format of the files of cases, but for the expected rows. */
  @Override
  public String toString() {
    Map<String, String> usual = Database.forced().properties();
    return "-- %s, -Dfaqai.seed=%d: %s\n".formatted(profile, seed, verdict.symptom())
        + settings.properties().entrySet().stream()
            .filter(property -> !usual.containsKey(property.getKey()))
            .map(property -> "set " + property + "\n")
            .collect(Collectors.joining())
        + data.describe(query)
        + query.text(Dialect.CALCITE)
        + "\n"
        + verdict.evidence().get();
  }
}
