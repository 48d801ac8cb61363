// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import static com.google.common.base.Preconditions.checkArgument;

import dev.faqai.enumerable.ScalarCompiler;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.load.ChunkBuilder;
import dev.faqai.runtime.engine.plan.Scalars;
import dev.faqai.runtime.engine.plan.Settings;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.calcite.DataContexts;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelRunner;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A connection to Calcite, as a source of logical plans and of their rows. */
@API(status = API.Status.INTERNAL)
public final class QueryReader {
  /** Rows are accounted for, and an interrupt is noticed, in blocks of this many. */
  private static final int BLOCK_ROWS = 1 << 12;

  private final CalciteConnection connection;
  private final Execution execution;

  public QueryReader(Connection connection) throws SQLException {
    checkArgument(
        connection.isWrapperFor(CalciteConnection.class),
        "The connection must come from a jdbc:faqai: or jdbc:calcite: URL; attach other databases"
            + " to one as JDBC schemas");
    this.connection = connection.unwrap(CalciteConnection.class);
    Properties properties = this.connection.getProperties();
    Settings settings = Settings.parse(name -> Settings.find(properties, name));
    execution =
        new Execution(
            settings.threads(), settings.memory(), settings.tuning(), () -> false, Duration.ZERO);
  }

  public Execution execution() {
    return execution;
  }

  /** Returns a query's logical plan, in the connection's dialect and schema, without running it. */
  public RelNode parse(String sql) throws SQLException {
    List<RelNode> converted = new ArrayList<>();
    Consumer<RelNode> listener = converted::add;
    List<String> names = new ArrayList<>();
    try (Hook.Closeable unused = Hook.CONVERTED.addThread(listener);
        PreparedStatement statement = connection.prepareStatement(sql)) {
      checkArgument(
          statement.getParameterMetaData().getParameterCount() == 0,
          "The query has parameters (?); write their values into it");
      ResultSetMetaData columns = statement.getMetaData();
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        names.add(columns.getColumnLabel(i));
      }
    }
    checkArgument(
        !converted.isEmpty() && !(converted.get(0) instanceof TableModify),
        "The statement must be a SELECT query");
    RelNode plan = converted.get(0);
    // An order alone changes no row, and the columns that it adds come after the query's own.
    while (plan instanceof Sort sort && sort.fetch == null && sort.offset == null) {
      plan = sort.getInput();
    }
    RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(plan.getCluster(), null);
    builder.push(plan);
    return builder.project(builder.fields().subList(0, names.size()), names, true).build();
  }

  /** Runs a plan. Values of a type that has no order are read as text. */
  public Chunk load(RelNode plan) throws SQLException {
    List<ValueType> types = ValueTypes.ofFields(plan.getRowType());
    ChunkBuilder chunk = new ChunkBuilder(types, Rows.all(types.size()));
    @Nullable Object[] values = new Object[types.size()];
    Memory.Hold hold = execution.memory().hold("the tables", 0);
    try (PreparedStatement statement = connection.unwrap(RelRunner.class).prepareStatement(plan);
        ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        if (chunk.size() % BLOCK_ROWS == 0) {
          execution.checkCancelled();
          hold.resize(chunk.bytes());
        }
        for (int field = 0; field < values.length; field++) {
          values[field] = read(rows, field + 1, types.get(field));
        }
        chunk.add(values);
      }
    }
    return chunk.take();
  }

  private static @Nullable Object read(ResultSet row, int column, ValueType type)
      throws SQLException {
    Object value =
        switch (type.kind()) {
          case BOOLEAN -> row.getBoolean(column);
          case TINYINT, SMALLINT, INTEGER, BIGINT -> row.getLong(column);
          case REAL, DOUBLE -> row.getDouble(column);
          case DECIMAL -> row.getBigDecimal(column);
          case COMPARABLE, OTHER -> row.getString(column);
        };
    return row.wasNull() ? null : value;
  }

  /** Compiles the arithmetic between tables, whose terms have been loaded. */
  Scalars compile(RexBuilder rexBuilder, List<RexNode> expressions) {
    return new ScalarCompiler(
            expressions, rexBuilder, connection.getTypeFactory(), connection.config().conformance())
        .bind(DataContexts.EMPTY);
  }
}
