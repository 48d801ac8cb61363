// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AggregateFunctionImpl;

/** A recipe for connections: a driver, its properties and what the root schema holds. */
public record Database(
    String url,
    Map<String, String> properties,
    Map<String, Table> tables,
    Map<String, Schema> schemas) {
  private static final String STOCK_URL = "jdbc:calcite:";

  /** Thresholds so low that a dozen rows reach the code that large inputs take. */
  public static final String TINY_THRESHOLDS =
      "batchRows:3,parallelRows:1,bruteForcePairs:0,kdTreeDimensions:2,chunkRows:4,splitFactor:0";

  /** Returns the driver in its default mode. Names ignore case; LEAST and GREATEST exist. */
  public static Database auto() {
    return new Database(
        "jdbc:faqai:",
        Map.of("caseSensitive", "false", "fun", "standard,oracle"),
        Map.of(),
        Map.of());
  }

  /** Returns the driver under FORCE. */
  public static Database forced() {
    return auto().with("faqaiMode", "FORCE");
  }

  /** Returns stock Calcite with the same properties and tables. */
  public Database stock() {
    return new Database(STOCK_URL, properties, tables, schemas);
  }

  public Database with(String property, Object value) {
    Map<String, String> more = new TreeMap<>(properties);
    more.put(property, value.toString());
    return new Database(url, more, tables, schemas);
  }

  public Database withTable(String name, Table table) {
    return withTables(Map.of(name, table));
  }

  public Database withTables(Map<String, ? extends Table> added) {
    Map<String, Table> more = new TreeMap<>(tables);
    more.putAll(added);
    return new Database(url, properties, more, schemas);
  }

  public Database withSchema(String name, Schema schema) {
    Map<String, Schema> more = new TreeMap<>(schemas);
    more.put(name, schema);
    return new Database(url, properties, tables, more);
  }

  public Connection connect() throws SQLException {
    Properties info = new Properties();
    info.putAll(properties);
    Connection connection = DriverManager.getConnection(url, info);
    SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
    tables.forEach(root::add);
    schemas.forEach(root::add);
    root.add("SUM_OF_CUBES", AggregateFunctionImpl.create(SumOfCubes.class));
    return connection;
  }

  /** Runs a query on a connection of its own. */
  public Result query(String sql) throws SQLException {
    try (Connection connection = connect();
        Prepared prepared = Prepared.of(connection, sql)) {
      return prepared.run();
    }
  }

  /** Runs a query, and fails unless its plan holds the operator. */
  public Result queryRewritten(String sql) throws SQLException {
    try (Connection connection = connect();
        Prepared prepared = Prepared.rewritten(connection, sql)) {
      return prepared.run();
    }
  }

  /** Returns the output of EXPLAIN PLAN FOR. */
  public String explain(String sql) throws SQLException {
    try (Connection connection = connect()) {
      return Prepared.explain(connection, sql);
    }
  }

  /** A user's own aggregate, of which the operator can know nothing. */
  public static final class SumOfCubes {
    public static long init() {
      return 0;
    }

    public static long add(long sum, long value) {
      return sum + value * value * value;
    }

    public static long result(long sum) {
      return sum;
    }
  }
}
