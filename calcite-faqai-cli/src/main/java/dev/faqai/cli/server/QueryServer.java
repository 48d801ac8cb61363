// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.calcite.avatica.server.HttpServer;
import org.apache.calcite.avatica.server.ServerCustomizer;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/** A running Avatica server. */
@API(status = API.Status.INTERNAL)
public final class QueryServer {
  private static final String ROLE = "faqai";

  private final HttpServer server;
  private final Watchdog watchdog;
  private final String url;

  /** Opens the connection for one client. */
  public interface Connector {
    Connection connect(Map<String, String> clientProperties) throws SQLException;
  }

  /**
   * Starts a server.
   *
   * @param users a Jetty realm file; without one the address must be a loopback address
   * @param timeout for how long one request may plan and run SQL; zero for no limit
   * @throws IllegalArgumentException if the server would be open to strangers, or to nobody
   */
  public QueryServer(
      InetAddress address, int port, @Nullable Path users, Duration timeout, Connector connector)
      throws SQLException, IOException {
    checkAccess(address, users);
    GuardedMeta meta = new GuardedMeta(connector);
    watchdog = new Watchdog(meta, timeout);
    ServerCustomizer<Server> bind =
        jetty -> ((ServerConnector) jetty.getConnectors()[0]).setHost(address.getHostAddress());
    HttpServer.Builder<Server> builder =
        HttpServer.Builder.<Server>newBuilder()
            .withPort(port)
            .withHandler(new RequestHandler(meta, watchdog))
            .withServerCustomizers(List.of(bind), Server.class);
    if (users != null) {
      builder.withDigestAuthentication(users.toAbsolutePath().toString(), new String[] {ROLE});
    }
    server = builder.build();
    server.start();
    url =
        "jdbc:avatica:remote:url=http://"
            + InetAddresses.toUriString(address)
            + ":"
            + server.getPort()
            + ";serialization=protobuf"
            + (users == null ? "" : ";authentication=DIGEST");
  }

  /** Fails unless only this machine, or only users with a password, could connect. */
  static void checkAccess(InetAddress address, @Nullable Path users) throws IOException {
    if (users == null) {
      if (!address.isLoopbackAddress()) {
        throw new IllegalArgumentException(
            "Anyone who reaches "
                + address.getHostAddress()
                + " could read the data. Set up passwords with --users FILE, or leave out --host.");
      }
      return;
    }
    if (!Files.isRegularFile(users)) {
      throw new IllegalArgumentException(users + ": no such file of users.");
    }
    Properties entries = new Properties();
    try (InputStream in = Files.newInputStream(users)) {
      entries.load(in);
    }
    if (entries.isEmpty()) {
      throw new IllegalArgumentException(
          users + " names no user. Add a line 'NAME: PASSWORD," + ROLE + "'.");
    }
    for (String name : entries.stringPropertyNames()) {
      if (!entries.getProperty(name).matches("[^,\\s][^,]*,\\s*" + ROLE + "\\s*")) {
        throw new IllegalArgumentException(
            users + ": the line of " + name + " must read 'NAME: PASSWORD," + ROLE + "'.");
      }
    }
  }

  /** Returns the JDBC URL for clients. */
  public String url() {
    return url;
  }

  /** Waits until the server is stopped. */
  public void join() throws InterruptedException {
    server.join();
  }

  public void stop() {
    watchdog.close();
    server.stop();
  }
}
