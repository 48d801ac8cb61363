// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.jdbc.Driver;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Gives the user's tables a JDBC URL, which is the only way to hand them to SQLLine. */
final class ShellDriver extends Driver implements AutoCloseable {
  static final String URL = "jdbc:faqai-shell:";

  private final CommandConnection database;

  private ShellDriver(CommandConnection database) {
    this.database = database;
  }

  static ShellDriver register(CommandConnection database) throws SQLException {
    ShellDriver driver = new ShellDriver(database);
    DriverManager.registerDriver(driver);
    return driver;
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
}
