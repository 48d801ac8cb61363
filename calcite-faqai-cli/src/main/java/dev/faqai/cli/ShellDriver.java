// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Logger;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Gives the user's tables a JDBC URL, which is the only way to hand them to SQLLine. */
final class ShellDriver implements Driver, AutoCloseable {
  private static final String URL = "jdbc:faqai-shell:";

  private final CommandConnection database;

  private ShellDriver(CommandConnection database) {
    this.database = database;
  }

  static ShellDriver register(CommandConnection database) throws SQLException {
    ShellDriver driver = new ShellDriver(database);
    DriverManager.registerDriver(driver);
    return driver;
  }

  String url() {
    return URL;
  }

  @Override
  public void close() throws SQLException {
    DriverManager.deregisterDriver(this);
  }

  @Override
  public @Nullable Connection connect(String url, Properties info) throws SQLException {
    return acceptsURL(url) ? database.connectCancellable(Map.of()) : null;
  }

  @Override
  public boolean acceptsURL(String url) {
    return url.equals(URL);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, Properties info) {
    return new DriverPropertyInfo[0];
  }

  @Override
  public int getMajorVersion() {
    return 1;
  }

  @Override
  public int getMinorVersion() {
    return 0;
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException();
  }
}
