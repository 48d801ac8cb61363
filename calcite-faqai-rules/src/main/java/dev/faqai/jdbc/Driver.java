// SPDX-License-Identifier: Apache-2.0
package dev.faqai.jdbc;

import dev.faqai.enumerable.OpenRuns;
import dev.faqai.runtime.engine.plan.Settings;
import dev.faqai.runtime.exec.FaqAiException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import org.apache.calcite.avatica.AvaticaConnection;
import org.apache.calcite.avatica.Handler;
import org.apache.calcite.avatica.HandlerImpl;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The driver for {@code jdbc:faqai:}. It takes all that {@code jdbc:calcite:} takes, and its
 * connections unwrap to {@link CalciteConnection}. Its own properties are {@code faqaiMode}, {@code
 * faqaiThreads}, {@code faqaiMemory} and {@code faqaiTempDirectory}.
 */
public class Driver extends org.apache.calcite.jdbc.Driver {
  public static final String CONNECT_STRING_PREFIX = "jdbc:faqai:";

  static {
    new Driver().register();
  }

  public Driver() {}

  @Override
  protected String getConnectStringPrefix() {
    return CONNECT_STRING_PREFIX;
  }

  @Override
  public CalcitePrepare createPrepare() {
    return new FaqAiPrepare();
  }

  @Override
  protected Handler createHandler() {
    Handler calcite = super.createHandler();
    return new HandlerImpl() {
      @Override
      public void onConnectionInit(AvaticaConnection connection) throws SQLException {
        calcite.onConnectionInit(connection);
      }

      @Override
      public void onConnectionClose(AvaticaConnection connection) {
        OpenRuns.deleteFilesOf(connection);
        calcite.onConnectionClose(connection);
      }
    };
  }

  /** Rejects a bad setting here, and not at the first query that happens to need it. */
  @Override
  public @Nullable Connection connect(String url, Properties info) throws SQLException {
    Connection connection = super.connect(url, info);
    if (connection instanceof CalciteConnection calcite) {
      try {
        FaqAiPrepare.modeOf(calcite.getProperties());
        Settings.parse(name -> Settings.find(calcite.getProperties(), name));
      } catch (FaqAiException e) {
        connection.close();
        throw new SQLException(e.getMessage(), e);
      }
    }
    return connection;
  }
}
