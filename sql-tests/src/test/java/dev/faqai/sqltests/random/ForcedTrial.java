// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.base.Suppliers;
import dev.faqai.jdbc.FaqAiExplainer;
import dev.faqai.sqltests.random.Sql.Dialect;
import dev.faqai.sqltests.random.Verdict.Kind;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.Prepared.Preparer;
import dev.faqai.sqltests.support.Result;
import dev.faqai.sqltests.support.TestTable;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** One query under FORCE, prepared once for the driver and once for stock Calcite. */
final class ForcedTrial implements Trial {
  private final Query query;
  private final Profile profile;
  private final Database database;
  private final DuckDb duckDb;
  private final List<TestTable> tables = new ArrayList<>();
  private final Connection ourConnection;
  private final Connection stockConnection;
  private final Attempt ours;
  private final Attempt stock;
  private final Supplier<Attempt> writtenListing;
  private final Supplier<Attempt> plannedListing;

  /** A prepared statement, or the reason why there is none. */
  private final class Attempt {
    private final Dialect dialect;
    private final Outcome preparation;
    private Prepared prepared;

    Attempt(Connection connection, Dialect dialect, Preparer preparer) {
      this.dialect = dialect;
      this.preparation =
          Outcome.of(
              () -> {
                prepared = preparer.prepare(connection, query.text(dialect));
                prepared.statement().setQueryTimeout(TIMEOUT_SECONDS);
                return null;
              });
    }

    Outcome run(DataSet data) {
      return preparation.failed()
          ? preparation
          : Outcome.of(() -> prepared.run(data.arguments(query, dialect)));
    }

    String plan() {
      return prepared == null ? "" : prepared.plan();
    }
  }

  ForcedTrial(Query query, Profile profile, Database settings, DuckDb duckDb) throws SQLException {
    this.query = query;
    this.profile = profile;
    this.duckDb = duckDb;
    Database withTables = settings;
    for (int t = 0; t < DataSet.TABLES; t++) {
      tables.add(new TestTable(Column.fields(), List.of()));
      withTables = withTables.withTable("t" + t, tables.get(t));
    }
    database = withTables;
    ourConnection = database.connect();
    stockConnection = database.stock().connect();
    ours = new Attempt(ourConnection, Dialect.CALCITE, Prepared::of);
    // The plan of a query that is not rewritten must be the very one that stock Calcite finds.
    stock =
        new Attempt(
            stockConnection,
            Dialect.CALCITE,
            isRewritten() ? Prepared::inWrittenOrder : Prepared::of);
    writtenListing =
        Suppliers.memoize(() -> new Attempt(stockConnection, Dialect.LISTING, Prepared::asWritten));
    plannedListing =
        Suppliers.memoize(
            () -> new Attempt(stockConnection, Dialect.LISTING, Prepared::inWrittenOrder));
  }

  @Override
  public boolean isRewritten() {
    return ours.plan().contains(Prepared.OPERATOR);
  }

  @Override
  public String reasons() throws SQLException {
    if (ours.preparation.failed()) {
      return ours.preparation.origin();
    }
    return String.join(" ", FaqAiExplainer.reasons(ourConnection, query.text(Dialect.CALCITE)));
  }

  @Override
  public Verdict judge(DataSet data, boolean alwaysAskDuckDb) {
    for (int t = 0; t < DataSet.TABLES; t++) {
      tables.get(t).setRows(data.tables().get(t));
    }
    Outcome actual = ours.run(data);
    Outcome theirs = stock.run(data);
    Judge judge = new Judge(actual, theirs);
    Optional<Verdict> faultInShape = judge.faultInShape(ours.plan(), stock.plan());
    if (faultInShape.isPresent()) {
      return faultInShape.get();
    }
    if (profile == Profile.EXTREMES && isRewritten()) {
      Verdict verdict = judgeExactly(writtenListing.get().run(data), actual, theirs);
      // Calcite turns NOT (x < y) into x >= y before the rules run, which changes it for a NaN.
      return verdict.kind() == Kind.FAULT
              && actual.hasRowsOf(theirs)
              && judgeExactly(plannedListing.get().run(data), actual, theirs).kind() == Kind.RIGHT
          ? Verdict.of(Kind.SHARED_WITH_STOCK, "other rows than as written", "ours", actual)
          : verdict;
    }
    return judge.rows(
        () -> data.askDuckDb(duckDb, query, query.text(Dialect.DUCKDB)),
        alwaysAskDuckDb && isRewritten());
  }

  private Verdict judgeExactly(Outcome joined, Outcome actual, Outcome theirs) {
    if (joined.failed()) {
      // Some expression overflows. Whether it is evaluated on that row depends on the plan.
      return Verdict.of(Kind.UNDECIDED, joined.origin());
    }
    if (actual.failedInASource()) {
      // A derived table overflows, and stock Calcite happens not to read it, as the join is empty.
      return Verdict.of(Kind.UNDECIDED, actual.origin());
    }
    RoundingMode rounding =
        WideTypeSystem.class.getName().equals(database.properties().get("typeSystem"))
            ? RoundingMode.HALF_UP
            : RoundingMode.DOWN;
    Optional<Result> exact =
        ExactOracle.answer(
            joined.result(), declaredColumns(), rounding, query.mentions(Column.R.toString()));
    Object[] evidence = {
      "ours", actual, "stock", theirs, "exact", exact.map(Result::toString).orElse("does not fit")
    };
    boolean isRight =
        exact.isEmpty()
            ? actual.saysTotalDoesNotFit()
            : actual.hasRowsOf(new Outcome(exact.get(), null));
    if (isRight) {
      return Verdict.of(Kind.RIGHT, "");
    }

    return Verdict.of(
        Kind.FAULT, actual.failed() ? actual.origin() : "not the exact rows", evidence);
  }

  private List<String> declaredColumns() {
    try {
      return Result.columnsOf(ours.prepared.statement().getMetaData());
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() throws SQLException {
    ourConnection.close();
    stockConnection.close();
  }
}
