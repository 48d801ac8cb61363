// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.recognize.Phases;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.rel2sql.RelToSqlConverter;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWriterConfig;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A query lowered to windows, as SQL for another database.
 *
 * @param sql null if no part of the query can be lowered
 * @param reason why not, as the rest of a sentence; empty if it can
 */
@API(status = API.Status.INTERNAL)
public record PortableSql(@Nullable String sql, String reason) {
  private static final int LINE_LENGTH = 100;

  /** Prepares a query on a local Calcite connection, without running it, and lowers it. */
  public static PortableSql of(
      Connection connection, String query, SqlDialect.DatabaseProduct product) throws SQLException {
    List<RelNode> converted = new ArrayList<>();
    List<RelRoot> roots = new ArrayList<>();
    try (Hook.Closeable unused = Hook.CONVERTED.addThread((Consumer<RelNode>) converted::add);
        Hook.Closeable unusedToo =
            Hook.PLAN_BEFORE_IMPLEMENTATION.addThread((Consumer<RelRoot>) roots::add)) {
      connection.prepareStatement(query).close();
    }
    if (converted.isEmpty() || roots.isEmpty() || !roots.get(0).kind.belongsTo(SqlKind.QUERY)) {
      return new PortableSql(null, "it is not a query over tables");
    }
    return of(roots.get(0).withRel(converted.get(0)).project(), connection.getSchema(), product);
  }

  /** Tables of the default schema are written without it. */
  static PortableSql of(
      RelNode rel, @Nullable String defaultSchema, SqlDialect.DatabaseProduct product) {
    Target target = new Target(true, sortsFloats(product));
    List<String> reasons = new ArrayList<>();
    Phases phases =
        new Phases(rule -> WindowRules.of(rule, target), rel, FaqAiMode.FORCE, reasons::add);
    RelNode lowered = phases.rewriteJoins(phases.rewriteSubQueries(rel));
    if (lowered.equals(rel)) {
      return new PortableSql(
          null, reasons.isEmpty() ? "it has no join that can be rewritten" : reasons.get(0));
    }
    SqlDialect dialect =
        CalciteVersions.isDuckDb(product) ? DuckDbDialect.INSTANCE : product.getDialect();
    if (!dialect.supportsWindowFunctions()) {
      return new PortableSql(null, "the dialect has no window functions");
    }
    SqlNode statement = new Converter(dialect, defaultSchema).visitRoot(lowered).asStatement();
    UnaryOperator<SqlWriterConfig> layout =
        config ->
            config
                .withDialect(dialect)
                .withAlwaysUseParentheses(false)
                .withIndentation(2)
                .withFoldLength(LINE_LENGTH)
                .withSelectFolding(SqlWriterConfig.LineFolding.CHOP);
    return new PortableSql(statement.toSqlString(layout).getSql(), "");
  }

  /** These put NaN above all numbers and -0.0 with 0.0, in comparisons and in sorts alike. */
  private static boolean sortsFloats(SqlDialect.DatabaseProduct product) {
    return CalciteVersions.isDuckDb(product) || product == SqlDialect.DatabaseProduct.POSTGRESQL;
  }

  /** Public because Calcite calls it by reflection. */
  public static final class Converter extends RelToSqlConverter {
    private final @Nullable String defaultSchema;

    private Converter(SqlDialect dialect, @Nullable String defaultSchema) {
      super(dialect);
      this.defaultSchema = defaultSchema;
    }

    @Override
    public Result visit(TableScan scan) {
      List<String> name = scan.getTable().getQualifiedName();
      return name.size() == 2
              && name.get(0).equals(defaultSchema)
              && scan.getTable().unwrap(JdbcTable.class) == null
          ? result(
              new SqlIdentifier(name.get(1), SqlParserPos.ZERO), List.of(Clause.FROM), scan, null)
          : super.visit(scan);
    }
  }
}
