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
record Finding(long seed, Fixture fixture, Query query, DataSet data, Verdict verdict) {
  /** Each attempt plans the query again, which costs far more than running it. */
  private static final int QUERY_ATTEMPTS = 30;

  /** A fault that needs large tables survives few removals, and is not worth trying them all. */
  private static final int VAIN_REMOVALS = 40;

  /** Returns a finding with the same symptom, from which rows and pieces of SQL are removed. */
  Finding shrunk(DuckDb duckDb) throws SQLException {
    Finding best = this;
    List<Sql> pieces = query.write(Dialect.CALCITE).optional;
    int attempts = 0;
    for (Sql piece : pieces) {
      Query smaller = best.query.without(piece);
      boolean changes = !smaller.text(Dialect.CALCITE).equals(best.query.text(Dialect.CALCITE));
      if (changes && attempts++ < QUERY_ATTEMPTS) {
        try (Trial trial = fixture.prepare(smaller, duckDb)) {
          best = best.ifStillFound(trial, smaller, data);
        }
      }
    }
    try (Trial trial = fixture.prepare(best.query, duckDb)) {
      for (int table = 0; table < DataSet.TABLES; table++) {
        if (best.query.mentions("t" + table)) {
          best = best.withFewerRows(trial, table);
        }
      }
    }
    return best;
  }

  private Finding withFewerRows(Trial trial, int table) throws SQLException {
    Finding best = this;
    int vain = 0;
    for (int run = Integer.highestOneBit(data.tables().get(table).size()); run > 0; run /= 2) {
      for (int from = best.data.tables().get(table).size() - run;
          from >= 0 && vain < VAIN_REMOVALS;
          from -= run) {
        Finding next =
            best.ifStillFound(trial, query, best.data.withoutRows(table, from, from + run));
        vain = next == best ? vain + 1 : 0;
        best = next;
      }
    }
    return best;
  }

  private Finding ifStillFound(Trial trial, Query smallerQuery, DataSet smallerData)
      throws SQLException {
    Verdict again = trial.judge(smallerData, verdict.kind() == Verdict.Kind.SHARED_WITH_STOCK);
    return again.isLike(verdict)
        ? new Finding(seed, fixture, smallerQuery, smallerData, again)
        : this;
  }

  /** Writes the finding in the format of the files of cases, but for the expected rows. */
  @Override
  public String toString() {
    Map<String, String> usual = Database.forced().properties();
    return "-- %s, -Dfaqai.seed=%d: %s\n".formatted(fixture, seed, verdict.symptom())
        + fixture.settings().properties().entrySet().stream()
            .filter(property -> !usual.containsKey(property.getKey()))
            .map(property -> "set " + property + "\n")
            .collect(Collectors.joining())
        + data.describe(query)
        + query.text(Dialect.CALCITE)
        + "\n"
        + verdict.evidence().get();
  }
}
