// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import com.google.common.collect.Iterables;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.avatica.AvaticaPreparedStatement;
import org.apache.calcite.avatica.AvaticaResultSet;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.avatica.NoSuchStatementException;
import org.apache.calcite.avatica.jdbc.JdbcMeta;
import org.apache.calcite.avatica.jdbc.StatementInfo;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Holds clients' connections and statements. Connections get only harmless properties: Calcite's
 * others load classes, read files, or turn on functions that do.
 */
final class GuardedMeta extends JdbcMeta {
  private static final List<String> ALLOWED =
      List.of(
          "faqaiMode",
          "caseSensitive",
          "quoting",
          "quotedCasing",
          "unquotedCasing",
          "defaultNullCollation");

  /** Tools send these whether or not they are wanted. Passwords are checked by HTTP. */
  private static final Set<String> IGNORED = Set.of("user", "password");

  private final QueryServer.Connector connector;

  GuardedMeta(QueryServer.Connector connector) throws SQLException {
    super("");
    this.connector = connector;
  }

  @Override
  protected Connection createConnection(String url, Properties requested) throws SQLException {
    Map<String, String> granted = new HashMap<>();
    for (String name : requested.stringPropertyNames()) {
      if (!IGNORED.contains(name)) {
        String known = Iterables.find(ALLOWED, name::equalsIgnoreCase, null);
        if (known == null) {
          throw new SQLException(
              "A client cannot set the connection property '%s'. It can set %s."
                  .formatted(name, String.join(", ", ALLOWED)));
        }
        granted.put(known, requested.getProperty(name));
      }
    }
    return connector.connect(granted);
  }

  @Override
  public StatementHandle createStatement(ConnectionHandle connection) {
    try {
      return register(connection, getConnection(connection.id).createStatement(), null);
    } catch (SQLException e) {
      throw new RuntimeException(e);
    }
  }

  @Override
  public StatementHandle prepare(ConnectionHandle connection, String sql, long maxRowCount) {
    try {
      AvaticaPreparedStatement statement =
          getConnection(connection.id).prepareStatement(sql).unwrap(AvaticaPreparedStatement.class);
      statement.setLargeMaxRows(Math.max(0, maxRowCount));
      return register(
          connection,
          statement,
          signature(
              statement.getMetaData(),
              statement.getParameterMetaData(),
              sql,
              statement.getStatementType()));
    } catch (SQLException e) {
      throw new RuntimeException(e);
    }
  }

  private StatementHandle register(
      ConnectionHandle connection, Statement statement, @Nullable Signature signature)
      throws SQLException {
    int id = getStatementIdGenerator().getAndIncrement();
    getStatementCache().put(id, new Cancellable(statement.unwrap(AvaticaStatement.class)));
    return new StatementHandle(connection.id, id, signature);
  }

  /** Returns the flag that cancels a statement, or a flag of nobody's if there is no statement. */
  AtomicBoolean cancelFlag(@Nullable Integer statementId) {
    return find(statementId) instanceof Cancellable statement
        ? statement.flag
        : new AtomicBoolean();
  }

  /** Frees what a statement's result holds. The statement can be executed again. */
  void closeResult(@Nullable Integer statementId) {
    StatementInfo info = find(statementId);
    ResultSet result = info == null ? null : info.getResultSet();
    if (result instanceof AvaticaResultSet open) {
      open.close();
    }
  }

  /** Returns whether both are still open, and keeps them from expiring as if they were idle. */
  boolean keepAlive(@Nullable String connectionId, @Nullable Integer statementId) {
    return (connectionId == null || getConnectionCache().getIfPresent(connectionId) != null)
        && (statementId == null || find(statementId) != null);
  }

  private @Nullable StatementInfo find(@Nullable Integer statementId) {
    return statementId == null ? null : getStatementCache().getIfPresent(statementId);
  }

  /** Avatica's own entry gives no access to its statement. */
  private static final class Cancellable extends StatementInfo {
    final AtomicBoolean flag;

    Cancellable(AvaticaStatement statement) throws SQLException {
      super(statement);
      try {
        flag = statement.connection.getCancelFlag(statement.handle);
      } catch (NoSuchStatementException e) {
        throw new SQLException(e);
      }
    }
  }
}
