// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.apache.calcite.avatica.jdbc.JdbcMeta;

/**
 * Opens clients' connections with only harmless properties. Calcite's others load classes, read
 * files, or turn on functions that do.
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
        String known =
            ALLOWED.stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(
                    () ->
                        new SQLException(
                            "A client cannot set the connection property '"
                                + name
                                + "'. It can set "
                                + String.join(", ", ALLOWED)
                                + "."));
        granted.put(known, requested.getProperty(name));
      }
    }
    return connector.connect(granted);
  }
}
