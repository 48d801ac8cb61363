// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.cli.server.QueryServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Serves the user's tables to remote JDBC clients until it is interrupted. */
@Command(
    name = "serve",
    description = "Serve the tables to Avatica's JDBC driver and other Avatica clients.")
final class ServeCommand extends Subcommand {
  private static final int HIGHEST_PORT = 65_535;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      order = 1,
      description = "The address to listen on. Any but loopback needs --users. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "N",
      order = 2,
      description = "Default: 8765. 0 takes any free port.")
  private int port = 8765;

  @Option(
      names = "--users",
      paramLabel = "FILE",
      order = 3,
      description = "Require a password. The file has a line 'NAME: PASSWORD,faqai' for each user.")
  private @Nullable Path users;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      order = 4,
      description =
          "Stop a query that works longer than this on one request. Default: 0, no limit.")
  private int timeout;

  @Mixin private DataOptions data = new DataOptions();

  @Override
  void run(Console console) throws SQLException, IOException, InterruptedException {
    if (port < 0 || port > HIGHEST_PORT) {
      throw CommandException.usage(
          "--port must be from 0 to " + HIGHEST_PORT + ", not " + port + ".");
    }
    if (timeout < 0) {
      throw CommandException.usage(
          "--timeout must be a number of seconds, or 0 for no limit, not " + timeout + ".");
    }
    CommandConnection database = data.open(console);
    // A bad model should stop the server now, not each client later.
    database.connect().close();
    QueryServer server = start(database);
    try (Console.Scope unused = console.onInterrupt(server::stop)) {
      console.say("Serving at " + server.url() + " (Ctrl-C stops).");
      server.join();
    }
  }

  private QueryServer start(CommandConnection database) throws SQLException, IOException {
    try {
      return new QueryServer(
          InetAddress.getByName(host),
          port,
          users,
          Duration.ofSeconds(timeout),
          database::connectCancellable);
    } catch (UnknownHostException e) {
      throw CommandException.usage("--host " + host + " is not a known address.");
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(ErrorMessages.describe(e));
    } catch (RuntimeException e) {
      String problem =
          "Cannot listen on " + host + ", port " + port + ": " + ErrorMessages.describe(e);
      throw CommandException.failed(problem + ". Choose another --port or --host.", e);
    }
  }
}
