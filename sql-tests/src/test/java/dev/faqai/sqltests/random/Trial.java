// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import dev.faqai.jdbc.FaqAiExplainer;
import dev.faqai.sqltests.random.Sql.Dialect;
import dev.faqai.sqltests.random.Verdict.Kind;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.Result;
import dev.faqai.sqltests.support.TestTable;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** One query, prepared once for the driver and once for stock Calcite, and judged on any data. */
final class Trial implements AutoCloseable {
  /** Far more than any of these queries needs; it turns an endless loop into a fault. */
  private static final int TIMEOUT_SECONDS = Integer.getInteger("faqai.timeout", 60);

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

  /** One of the ways of {@link Prepared}. */
  private interface Preparer {
    Prepared prepare(Connection connection, String sql) throws SQLException;
  }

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

  Trial(Query query, Profile profile, Database settings, DuckDb duckDb) throws SQLException {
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

  boolean isRewritten() {
    return ours.plan().contains(Prepared.OPERATOR);
  }

  /** Returns why the query kept its stock plan. */
  String reasons() throws SQLException {
    if (ours.preparation.failed()) {
      return ours.preparation.origin();
    }
    return String.join(" ", FaqAiExplainer.reasons(ourConnection, query.text(Dialect.CALCITE)));
  }

  /** Judges one run; with {@code alwaysAskDuckDb}, even one on which both Calcites agree. */
  Verdict judge(DataSet data, boolean alwaysAskDuckDb) {
    for (int t = 0; t < DataSet.TABLES; t++) {
      tables.get(t).setRows(data.tables().get(t));
    }
    Outcome actual = ours.run(data);
    Outcome theirs = stock.run(data);
    if (!actual.failed() && !theirs.failed()) {
      List<String> columns = actual.result().columns();
      if (!columns.equals(theirs.result().columns())) {
        return verdict(
            Kind.FAULT, "other columns", "ours", columns, "stock", theirs.result().columns());
      }
      if (!isRewritten() && !ours.plan().equals(stock.plan())) {
        return verdict(
            Kind.FAULT, "not the stock plan", "ours", ours.plan(), "stock", stock.plan());
      }
    }
    if (profile == Profile.EXTREMES && isRewritten()) {
      Verdict verdict = judgeExactly(writtenListing.get().run(data), actual, theirs);
      // Calcite turns NOT (x < y) into x >= y before the rules run, which changes it for a NaN.
      return verdict.kind() == Kind.FAULT
              && actual.hasRowsOf(theirs)
              && judgeExactly(plannedListing.get().run(data), actual, theirs).kind() == Kind.RIGHT
          ? verdict(Kind.SHARED_WITH_STOCK, "other rows than as written", "ours", actual)
          : verdict;
    }
    if (actual.failed() && theirs.failed()) {
      return verdict(Kind.UNDECIDED, theirs.origin(), "ours", actual, "stock", theirs);
    }
    boolean agree = actual.hasRowsOf(theirs);
    if (agree && !(alwaysAskDuckDb && isRewritten())) {
      return verdict(Kind.RIGHT, "");
    }
    Outcome referee = referee(data);
    Object[] evidence = {"ours", actual, "stock", theirs, "DuckDB", referee};
    if (agree) {
      return actual.hasRowsOf(referee)
          ? verdict(Kind.RIGHT, "")
          : verdict(
              Kind.SHARED_WITH_STOCK, referee.failed() ? referee.origin() : "other rows", evidence);
    }
    if (actual.hasRowsOf(referee)) {
      return verdict(
          Kind.STOCK_IS_WRONG, theirs.failed() ? theirs.origin() : "wrong rows", evidence);
    }
    return verdict(Kind.FAULT, symptom(actual, theirs), evidence);
  }

  private static String symptom(Outcome actual, Outcome theirs) {
    if (actual.failed()) {
      return actual.origin();
    }
    return theirs.failed() ? "wrong rows where stock fails" : "wrong rows";
  }

  Outcome referee(DataSet data) {
    return Outcome.of(
        () -> {
          duckDb.load(data.usedBy(query));
          return duckDb.query(query.text(Dialect.DUCKDB), data.arguments(query, Dialect.DUCKDB));
        });
  }

  private Verdict judgeExactly(Outcome joined, Outcome actual, Outcome theirs) {
    if (joined.failed()) {
      // Some expression overflows. Whether it is evaluated on that row depends on the plan.
      return verdict(Kind.UNDECIDED, joined.origin());
    }
    if (actual.failedInASource()) {
      // A derived table overflows, and stock Calcite happens not to read it, as the join is empty.
      return verdict(Kind.UNDECIDED, actual.origin());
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
      return verdict(Kind.RIGHT, "");
    }

    return verdict(Kind.FAULT, actual.failed() ? actual.origin() : "not the exact rows", evidence);
  }

  private List<String> declaredColumns() {
    try {
      return Result.columnsOf(ours.prepared.statement().getMetaData());
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Verdict verdict(Kind kind, String symptom, Object... namesAndValues) {
    return new Verdict(
        kind,
        symptom,
        () ->
            Lists.partition(List.of(namesAndValues), 2).stream()
                .map(pair -> "-- " + pair.get(0) + ": " + pair.get(1) + "\n")
                .collect(Collectors.joining()));
  }

  @Override
  public void close() throws SQLException {
    ourConnection.close();
    stockConnection.close();
  }
}
