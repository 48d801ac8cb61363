// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.util.Objects.requireNonNull;

import dev.faqai.cli.cancel.CancellableDriver;
import dev.faqai.cli.script.CommandParser;
import dev.faqai.cli.script.SqlError;
import dev.faqai.file.FileSchema;
import dev.faqai.file.FileSchemaFactory;
import dev.faqai.jdbc.Driver;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The user's tables, and connections to them in the command line's dialect of SQL. */
record CommandConnection(FileSchema files, Properties properties, Consumer<String> notes) {
  private static final String URL = "jdbc:faqai:";
  private static final String SCHEMA = "files";

  private static final Map<String, String> DIALECT =
      Map.of(
          "caseSensitive", "false",
          "unquotedCasing", "UNCHANGED",
          "parserFactory", CommandParser.class.getName(),
          "conformance", "LENIENT",
          "fun", "standard,postgresql",
          "typeSystem", CommandTypeSystem.class.getName());

  /** Finds a failure's place in its statement, and suggests names from the files; null if none. */
  @Nullable SqlError locate(Throwable failure, String sql) {
    return SqlError.of(failure, sql, files.getTableMap().keySet(), files.knownColumns());
  }

  Connection connect() throws SQLException {
    return connect(new Driver(), Map.of());
  }

  /** Opens a connection, with some properties changed, for a process that outlives its queries. */
  Connection connectCancellable(Map<String, String> changes) throws SQLException {
    return connect(new CancellableDriver(), changes);
  }

  /** All connections share the files' columns. */
  private Connection connect(Driver driver, Map<String, String> changes) throws SQLException {
    Properties info = new Properties();
    info.putAll(DIALECT);
    info.putAll(properties);
    info.putAll(changes);
    Connection connection = connectToModel(driver, info);
    CalciteConnection calcite = connection.unwrap(CalciteConnection.class);
    SchemaPlus root = calcite.getRootSchema();
    if (files.getTableMap().isEmpty()) {
      return connection;
    }
    boolean nameIsFree = root.subSchemas().getIgnoreCase(SCHEMA) == null;
    if (nameIsFree) {
      root.add(SCHEMA, files);
    }
    if (nameIsFree && calcite.getSchema() == null) {
      calcite.setSchema(SCHEMA);
    } else {
      // Names are sought in the model's default schema, and then in the root.
      files.getTableMap().forEach(root::add);
    }
    return connection;
  }

  private Connection connectToModel(Driver driver, Properties info) throws SQLException {
    String model = info.getProperty("model");
    if (model != null) {
      FileSchemaFactory.sendNotesTo(notes);
    }
    try {
      return requireNonNull(driver.connect(URL, info));
    } catch (SQLException | RuntimeException e) {
      if (model == null) {
        throw e;
      }
      throw CommandException.failed(model + ": " + ErrorMessages.describe(e), e);
    }
  }
}
