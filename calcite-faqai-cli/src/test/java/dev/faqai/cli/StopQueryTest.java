// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The server stops queries that would otherwise run for many minutes. */
@Timeout(60)
class StopQueryTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String PAIRS =
      "SELECT COUNT(*) FROM n a JOIN n b ON a.v < b.v AND MOD(a.v * b.v, 7) = 3";

  @TempDir static Path folder;
  @TempDir static Path models;
  private static Server server;

  @BeforeAll
  static void start() throws Exception {
    Files.writeString(
        folder.resolve("n.csv"),
        IntStream.range(0, 300_000)
            .mapToObj(v -> "1," + v)
            .collect(Collectors.joining("\n", "k,v\n", "\n")));
    Path database = models.resolve("slow.duckdb");
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:" + database);
        Statement statement = duck.createStatement()) {
      statement.execute(
          "CREATE VIEW endless AS SELECT MAX(hash(range) % 7)::INT AS x FROM range(1000000000000)");
    }
    Path model = models.resolve("model.json");
    JSON.writeValue(
        model.toFile(),
        Map.of(
            "version",
            "1.0",
            "schemas",
            List.of(
                Map.of(
                    "name",
                    "remote",
                    "type",
                    "jdbc",
                    "jdbcSchema",
                    "main",
                    "jdbcUrl",
                    "jdbc:duckdb:" + database))));
    server = new Server(folder, "--model", model.toString());
  }

  @AfterAll
  static void stop() throws Exception {
    server.close();
  }

  @ParameterizedTest
  @CsvSource({
    "closeStatement, AUTO",
    "closeStatement, OFF",
    "closeConnection, FORCE",
    "closeConnection, OFF"
  })
  void closingStopsAQuery(String request, String mode) throws Exception {
    assertStoppedBy(request, mode, PAIRS, "EnumerableDefaults|QueryRun");
  }

  /** None of these reads a row while it works, and each is the root of its plan. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "SELECT * FROM n a JOIN n b ON a.k = b.k AND a.v + b.v < 0; Predicate|MergeJoin|Baz.*apply",
        "SELECT k, v, MAX(v) OVER (ORDER BY v ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)"
            + " FROM n; Baz.bind",
        "WITH RECURSIVE r(i) AS (VALUES 1 UNION ALL SELECT 1 - i FROM r) SELECT MAX(i) FROM r; Baz",
        "SELECT x FROM remote.endless; DuckDB.*execute"
      })
  void calcitesOwnOperatorsStop(String sql, String frame) throws Exception {
    assertStoppedBy("closeStatement", "OFF", sql, frame);
  }

  private static void assertStoppedBy(String request, String mode, String sql, String frame)
      throws Exception {
    try (Query query = new Query(mode, sql)) {
      awaitThread(frame, true);
      assertThat(server.post(query.close(request)).statusCode()).isEqualTo(200);
      assertThat(new String(query.socket.getInputStream().readAllBytes(), UTF_8))
          .contains("The query was stopped: its", "57014");
    }
  }

  @ParameterizedTest
  @CsvSource({"AUTO, false", "OFF, true"})
  void hangingUpStopsAQuery(String mode, boolean reset) throws Exception {
    try (Query query = new Query(mode, PAIRS)) {
      query.socket.setSoLinger(reset, 0);
      awaitThread("EnumerableDefaults|QueryRun", true);
    }
    awaitThread("Watchdog.run", false);
    try (Connection connection = server.connect()) {
      assertCounts(connection.createStatement());
    }
  }

  @Test
  void theTimeLimitStopsAQueryAndSparesItsStatement() throws Exception {
    try (Server limited = new Server(folder, "--timeout", "2");
        Connection connection = limited.connect("faqaiMode", "OFF");
        Statement statement = connection.createStatement()) {
      assertThatThrownBy(() -> statement.executeQuery(PAIRS))
          .hasMessageContaining("time limit of 2 s")
          .hasMessageContaining("--timeout");
      assertThat(statement.executeQuery("VALUES 1").next()).isTrue();
    }
    assertThat(Run.of("serve", "--port", "0", "--timeout", "-1").error(2)).contains("--timeout");
  }

  private static void assertCounts(Statement statement) throws SQLException {
    ResultSet rows = statement.executeQuery("SELECT COUNT(*) FROM n");
    assertThat(rows.next()).isTrue();
    assertThat(rows.getLong(1)).isEqualTo(300_000);
  }

  /** Waits until some thread that answers a request is in a matching method, or until none is. */
  private static void awaitThread(String frame, boolean wanted) throws InterruptedException {
    while (Thread.getAllStackTraces().values().stream()
            .map(Arrays::toString)
            .anyMatch(
                stack -> stack.contains("Watchdog.run") && stack.matches(".*(" + frame + ").*"))
        != wanted) {
      Thread.sleep(50);
    }
  }

  /** A query sent on a socket of its own. */
  private static final class Query implements AutoCloseable {
    final String connection = UUID.randomUUID().toString();
    final int statement;
    final Socket socket;

    Query(String mode, String sql) throws Exception {
      server.post(
          json(
              "request",
              "openConnection",
              "connectionId",
              connection,
              "info",
              Map.of("faqaiMode", mode)));
      statement =
          JSON.readTree(
                  server
                      .post(json("request", "createStatement", "connectionId", connection))
                      .body())
              .get("statementId")
              .asInt();
      String body =
          json(
              "request",
              "prepareAndExecute",
              "connectionId",
              connection,
              "statementId",
              statement,
              "sql",
              sql,
              "maxRowsTotal",
              -1,
              "maxRowsInFirstFrame",
              100);
      socket = new Socket(server.address().getHost(), server.address().getPort());
      socket.setSoTimeout(50_000);
      socket
          .getOutputStream()
          .write(
              ("POST / HTTP/1.0\r\nContent-Length: " + body.length() + "\r\n\r\n" + body)
                  .getBytes(UTF_8));
    }

    String close(String request) {
      return request.equals("closeStatement")
          ? json("request", request, "connectionId", connection, "statementId", statement)
          : json("request", request, "connectionId", connection);
    }

    private static String json(Object... namesAndValues) {
      ObjectNode object = JSON.createObjectNode();
      for (int i = 0; i < namesAndValues.length; i += 2) {
        object.putPOJO((String) namesAndValues[i], namesAndValues[i + 1]);
      }
      return object.toString();
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }
}
