// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Joiner;
import com.google.common.collect.Lists;
import dev.faqai.jdbc.FaqAiExplainer;
import dev.faqai.sqltests.random.Sql.Dialect;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Field;
import dev.faqai.sqltests.support.MeteredTable;
import dev.faqai.sqltests.support.ModifiableTestTable;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.Prepared.Preparer;
import dev.faqai.sqltests.support.Result;
import dev.faqai.sqltests.support.SourceMeter.Usage;
import dev.faqai.sqltests.support.TestTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.materialize.MaterializationService;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeImpl;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.ViewTable;
import org.apache.calcite.sql.type.SqlTypeName;

/** A query in its {@link Placement}: the statement to run, and the views and tables it needs. */
final class Scenario {
  /** The name of the view, or of the table that takes the rows. */
  private static final String TARGET = "TARGET";

  /** Another name, as stock Calcite may send to the database an INSERT that is meant for memory. */
  private static final String REMOTE_TARGET = "REMOTE_TARGET";

  private final HostFixture fixture;
  private final Host host;
  private final Query query;
  private final Object[] arguments;

  /** The SQL that defines or fills the target. */
  private final String definition;

  private RelDataType rowType;
  private List<Field> fields;
  private Table materialized;

  /** What one engine did. */
  record Run(Outcome outcome, String plan, Usage usage) {}

  Scenario(HostFixture fixture, Query query, DataSet data) {
    this.fixture = fixture;
    this.host = fixture.host();
    this.query = query;
    this.arguments = data.arguments(query, Dialect.CALCITE);
    String sql = query.text(Dialect.CALCITE);
    if (fixture.placement() == Placement.BESIDE_MATERIALIZED_VIEW) {
      String table = data.usedBy(query).keySet().iterator().next();
      sql =
          query.tables() == 2
              ? "SELECT * FROM " + table + " WHERE x IS NOT NULL"
              : "SELECT k, j, COUNT(*), SUM(x) FROM " + table + " GROUP BY k, j";
    }
    this.definition = fixture.qualify(sql);
  }

  /** Lets stock Calcite find the target's columns, and fill a materialized view. */
  void setUp() throws SQLException {
    if (fixture.placement() == Placement.BARE) {
      return;
    }
    Database stock = fixture.settings().stock();
    try (Connection connection = host.connect(stock)) {
      CalciteConnection calcite = connection.unwrap(CalciteConnection.class);
      List<RelDataType> types =
          Lists.transform(
              CalcitePrepare.DEFAULT_FACTORY
                  .apply()
                  .parse(calcite.createPrepareContext(), definition)
                  .rowType
                  .getFieldList(),
              field -> field.getType());
      List<String> names = IntStream.range(0, types.size()).mapToObj(i -> "C" + i).toList();
      rowType = calcite.getTypeFactory().createStructType(types, names);
      fields = rowType.getFieldList().stream().map(Field::of).toList();
    }
    if (fixture.placement() == Placement.MATERIALIZED_VIEW
        || fixture.placement() == Placement.BESIDE_MATERIALIZED_VIEW) {
      String lines;
      try (Connection connection = host.connect(stock);
          Prepared select = Prepared.inWrittenOrder(connection, definition)) {
        lines = String.join(" ; ", select.run().lines());
      }
      TestTable rows = TestTable.parse(Joiner.on(", ").join(fields), lines);
      materialized = new MeteredTable.Scannable(rows, host.meter());
    }
  }

  String statement() {
    return switch (fixture.placement()) {
      case BARE, MATERIALIZED_VIEW, BESIDE_MATERIALIZED_VIEW ->
          fixture.qualify(query.text(Dialect.CALCITE));
      case VIEW -> filtered(TARGET);
      case INSERT_INTO_MEMORY, INSERT_INTO_DATABASE ->
          "INSERT INTO " + destination() + " " + definition;
    };
  }

  /** Returns the query by which DuckDB finds the same rows. */
  String forDuckDb() {
    String sql = query.text(Dialect.DUCKDB);
    return fixture.placement() == Placement.VIEW
        ? filtered("(%s) v(%s)".formatted(sql, String.join(", ", rowType.getFieldNames())))
        : sql;
  }

  /** A query lists its groups first, so this is mostly a filter on a group. */
  private String filtered(String view) {
    return "SELECT * FROM %s WHERE %s"
        .formatted(
            view,
            fields.stream()
                .filter(field -> SqlTypeName.EXACT_TYPES.contains(field.type()))
                .map(field -> field.name() + " " + fixture.filter())
                .findFirst()
                .orElse("C0 IS NOT NULL"));
  }

  private String destination() {
    return fixture.placement() == Placement.INSERT_INTO_DATABASE
        ? Storage.DB1 + "." + REMOTE_TARGET
        : TARGET;
  }

  /** Runs the statement. The outcome of an INSERT is the rows that its table then has. */
  Run run(Database settings, Preparer preparer) throws SQLException {
    Database database = withTarget(settings);
    StringBuilder plan = new StringBuilder();
    boolean inserts = statement().startsWith("INSERT");
    AtomicInteger inserted = new AtomicInteger();
    Outcome outcome;
    try (Connection connection = connect(database)) {
      host.meter().reset();
      outcome =
          Outcome.of(
              () -> {
                try (Prepared prepared = preparer.prepare(connection, statement())) {
                  plan.append(prepared.plan());
                  prepared.statement().setQueryTimeout(Trial.TIMEOUT_SECONDS);
                  if (!inserts) {
                    return prepared.run(arguments);
                  }
                  inserted.set(prepared.update(arguments));
                  return null;
                }
              });
    }
    Usage usage = host.meter().usage();
    if (inserts && !outcome.failed()) {
      outcome = Outcome.of(() -> readBack(database.stock(), inserted.get()));
    }
    return new Run(outcome, plan.toString(), usage);
  }

  /** Returns why the driver keeps the stock plan. */
  List<String> reasons() throws SQLException {
    try (Connection connection = connect(withTarget(fixture.settings()))) {
      return FaqAiExplainer.reasons(connection, statement());
    }
  }

  private Database withTarget(Database settings) throws SQLException {
    return switch (fixture.placement()) {
      case VIEW ->
          settings.withTable(
              TARGET,
              new ViewTable(
                  Object[].class,
                  RelDataTypeImpl.proto(rowType),
                  definition,
                  List.of(),
                  List.of(TARGET)));
      case INSERT_INTO_MEMORY -> settings.withTable(TARGET, new ModifiableTestTable(fields));
      case INSERT_INTO_DATABASE -> {
        host.createTable(Storage.DB1, REMOTE_TARGET, fields);
        yield settings;
      }
      default -> settings;
    };
  }

  private Connection connect(Database database) throws SQLException {
    Connection connection = host.connect(database);
    // The service would otherwise keep every schema that it has seen.
    MaterializationService.setThreadLocal();
    if (materialized != null) {
      CalciteSchema root =
          CalciteSchema.from(connection.unwrap(CalciteConnection.class).getRootSchema());
      MaterializationService.instance()
          .defineMaterialization(
              root, null, definition, List.of(), TARGET, (s, q, p) -> materialized, true, false);
    }
    return connection;
  }

  private Result readBack(Database stock, int count) throws SQLException {
    try (Connection connection = host.connect(stock);
        Prepared all = Prepared.of(connection, "SELECT * FROM " + destination())) {
      Result rows = all.run();
      checkState(rows.rows().size() == count, "An update count of %s for %s", count, rows);
      return rows;
    }
  }

  @Override
  public String toString() {
    boolean hasView = fixture.placement() == Placement.VIEW || materialized != null;
    return statement() + (hasView ? "\n-- where " + TARGET + " is " + definition : "");
  }
}
