// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.random.Verdict.Kind;
import dev.faqai.sqltests.support.Prepared;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Compares the driver's outcome with stock Calcite's. */
record Judge(Outcome actual, Outcome theirs) {
  /** Returns a fault if the columns differ, or if a plan without the operator is not stock's. */
  Optional<Verdict> faultInShape(String ourPlan, String stockPlan) {
    if (actual.failed() || theirs.failed()) {
      return Optional.empty();
    }
    List<String> ours = actual.result().columns();
    List<String> stock = theirs.result().columns();
    if (!ours.equals(stock)) {
      return Optional.of(Verdict.of(Kind.FAULT, "other columns", "ours", ours, "stock", stock));
    }
    // An operator whose input turns out to be empty is pruned, which leaves a chain over no rows.
    boolean pruned =
        ourPlan.strip().endsWith("EnumerableValues(tuples=[[]])") && !ourPlan.contains("TableScan");
    if (!ourPlan.contains(Prepared.OPERATOR) && !pruned && !ourPlan.equals(stockPlan)) {
      return Optional.of(
          Verdict.of(Kind.FAULT, "not the stock plan", "ours", ourPlan, "stock", stockPlan));
    }
    return Optional.empty();
  }

  /** Judges rows and errors. DuckDB is asked where they differ, or else if {@code alwaysAsk}. */
  Verdict rows(Supplier<Outcome> duckDb, boolean alwaysAsk) {
    if (actual.failed() && theirs.failed()) {
      return Verdict.of(Kind.UNDECIDED, theirs.origin(), "ours", actual, "stock", theirs);
    }
    boolean agree = actual.hasRowsOf(theirs);
    if (agree && !alwaysAsk) {
      return Verdict.of(Kind.RIGHT, "");
    }
    Outcome referee = duckDb.get();
    Object[] evidence = {"ours", actual, "stock", theirs, "DuckDB", referee};
    if (agree) {
      return actual.hasRowsOf(referee)
          ? Verdict.of(Kind.RIGHT, "")
          : Verdict.of(
              Kind.SHARED_WITH_STOCK, referee.failed() ? referee.origin() : "other rows", evidence);
    }
    if (actual.hasRowsOf(referee)) {
      return theirs.failed()
          ? Verdict.of(Kind.STOCK_FAILS, theirs.origin(), evidence)
          : Verdict.of(Kind.STOCK_IS_WRONG, "wrong rows", evidence);
    }
    return Verdict.of(Kind.FAULT, symptom(), evidence);
  }

  private String symptom() {
    if (actual.failed()) {
      return actual.origin();
    }
    return theirs.failed() ? "wrong rows where stock fails" : "wrong rows";
  }
}
