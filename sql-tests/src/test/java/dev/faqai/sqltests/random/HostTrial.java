// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.faqai.sqltests.random.Scenario.Run;
import dev.faqai.sqltests.random.Verdict.Kind;
import dev.faqai.sqltests.support.DuckDb;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.Prepared.Preparer;
import dev.faqai.sqltests.support.TestTable;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * One query in a host, judged by its rows, its errors and its use of the sources. It is planned
 * again for each data set, as a plan may depend on the sizes of the tables.
 */
final class HostTrial implements Trial {
  /** Asking for the reasons plans the query once more. */
  private static final boolean ASKS_FOR_REASONS = Boolean.getBoolean("faqai.reasons");

  private static final Pattern SOURCE =
      Pattern.compile(
          "(?m)^( *)JdbcToEnumerableConverter(?:\\n"
              + "\\1 .*)*|(?:Enumerable|Bindable)TableScan\\((.*?)]]");

  private final HostFixture fixture;
  private final Query query;
  private final DuckDb duckDb;

  private Scenario scenario;
  private Run ours;

  HostTrial(HostFixture fixture, Query query, DuckDb duckDb) {
    this.fixture = fixture;
    this.query = query;
    this.duckDb = duckDb;
  }

  @Override
  public Verdict judge(DataSet data, boolean alwaysAskDuckDb) throws SQLException {
    Map<String, TestTable> tables = data.usedBy(query, Host.COLUMNS);
    for (Storage storage : Set.copyOf(fixture.layout())) {
      fixture.host().store(storage, Maps.filterKeys(tables, t -> fixture.storageOf(t) == storage));
    }
    scenario = new Scenario(fixture, query, data);
    ours = null;
    Outcome setUp =
        Outcome.of(
            () -> {
              scenario.setUp();
              return null;
            });
    if (setUp.failed()) {
      return Verdict.of(Kind.UNDECIDED, setUp.origin(), "stock, while setting up", setUp);
    }
    // The search for an order of three tables or more would take most of the suite's time.
    Preparer preparer = query.tables() == 2 ? Prepared::of : Prepared::inWrittenOrder;
    Run stock = scenario.run(fixture.settings().stock(), preparer);
    ours = scenario.run(fixture.settings(), preparer);
    Judge judge = new Judge(ours.outcome(), stock.outcome());
    Verdict verdict =
        judge
            .faultInShape(ours.plan(), stock.plan())
            .orElseGet(
                () ->
                    judge.rows(
                        () -> data.askDuckDb(duckDb, query, scenario.forDuckDb()),
                        alwaysAskDuckDb));
    return inHost(verdict, stock, tables)
        .withEvidence("statement", scenario)
        .withEvidence("our usage", ours.usage(), "stock's usage", stock.usage())
        .withEvidence("our plan", "\n" + ours.plan(), "stock's plan", "\n" + stock.plan());
  }

  /** Adds what a host asks for beyond the right rows. */
  private Verdict inHost(Verdict verdict, Run stock, Map<String, TestTable> tables)
      throws SQLException {
    if (verdict.kind() == Kind.STOCK_IS_WRONG) {
      // DuckDB's word is not enough: where a database compares values, its meaning is right.
      Run asWritten = scenario.run(fixture.settings().stock(), Prepared::asWritten);
      String run =
          String.join(
              "\n",
              fixture.settings().properties().toString(),
              query.text(Sql.Dialect.CALCITE),
              stock.plan(),
              stock.outcome().toString());
      return StockFault.find(run, ours.outcome().hasRowsOf(asWritten.outcome()))
          .map(fault -> verdict.as(Kind.STOCK_IS_WRONG, fault.name()))
          .orElseGet(() -> verdict.as(Kind.FAULT, "an undocumented difference"));
    }
    if (verdict.kind() == Kind.FAULT && !ours.outcome().failed() && hasNoOracle(stock)) {
      return verdict.as(Kind.UNDECIDED, "");
    }
    if (verdict.kind() == Kind.FAULT
        && ours.outcome().toString().contains("HsqlException")
        && skipsASource(stock)) {
      // The database rejects a statement that stock has in its plan too, but never comes to send.
      return verdict.as(Kind.STOCK_STOPS_BEFORE_AN_ERROR, "");
    }
    if (verdict.kind() != Kind.RIGHT) {
      return verdict;
    }
    if (ours.usage().rows() > 2 * rowsToCompareWith(stock, tables) && !query.mentions("LIMIT")) {
      if (skipsASource(stock) && ours.usage().finished() <= sourcesOf(ours).size()) {
        return verdict.as(Kind.STOCK_STOPS_EARLY, "");
      }
      String where = stock.plan().contains("JdbcJoin") ? " where stock joins in the database" : "";
      return verdict.as(Kind.FAULT, "more than twice the rows read" + where);
    }
    if (ours.usage().mostOpen() > stock.usage().mostOpen()) {
      return verdict.as(Kind.FAULT, "more sources open at once");
    }
    return verdict;
  }

  /**
   * Returns the rows that stock Calcite read. To take a large join from a database is to fetch its
   * tables where stock fetches only the answer, so there their sizes count too.
   */
  private long rowsToCompareWith(Run stock, Map<String, TestTable> tables) {
    if (fixture.kind() != HostKind.LARGE_DATABASE || !stock.plan().contains("JdbcJoin")) {
      return stock.usage().rows();
    }
    long inputs =
        HostFixture.tablesOf(query).mapToLong(t -> Iterables.size(tables.get(t).rows())).sum();
    return Math.max(stock.usage().rows(), inputs);
  }

  /**
   * Calcite casts a BigDecimal field to a DECIMAL of no scale, and DuckDB does not. So where stock
   * fails, or may have missed a null-safe key, nothing can say which rows are right.
   */
  private boolean hasNoOracle(Run stock) {
    return ours.plan().contains(Storage.OBJECTS.name())
        && ours.plan().contains("DECIMAL(19, 0)")
        && (stock.outcome().failed() || stock.plan().contains("IS NOT DISTINCT FROM"));
  }

  /** A nested loop reads a source many times, so the number of reads alone does not show it. */
  private static boolean skipsASource(Run run) {
    List<String> sources = sourcesOf(run);
    return run.usage().finished() < sources.size()
        || run.usage().different() < Set.copyOf(sources).size();
  }

  /** The tables and the remote queries of a plan that the meter sees. */
  private static List<String> sourcesOf(Run run) {
    return SOURCE
        .matcher(run.plan())
        .results()
        .map(match -> match.group(2) != null ? match.group(2) : match.group().replace(" ", ""))
        .filter(source -> !source.contains(Storage.OBJECTS.name()))
        .toList();
  }

  @Override
  public boolean isRewritten() {
    return ours != null && ours.plan().contains(Prepared.OPERATOR);
  }

  @Override
  public String reasons() throws SQLException {
    if (ours == null || ours.plan().isEmpty()) {
      return "it has no plan";
    }
    return ASKS_FOR_REASONS ? String.join(" ", scenario.reasons()) : "see -Dfaqai.reasons";
  }

  /** No connection outlives a run. */
  @Override
  public void close() {}
}
