// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The serve command, on a loopback port, with Avatica's own client. */
class ServeTest {
  @TempDir static Path folder;
  private static Server open;

  /** A serve command that runs until it is closed. */
  private static final class Server implements AutoCloseable {
    final Console console;
    final CompletableFuture<Integer> exit;
    final String url;

    Server(String... options) throws Exception {
      CompletableFuture<String> announced = new CompletableFuture<>();
      OutputStream err =
          new ByteArrayOutputStream() {
            @Override
            public void flush() {
              announced.complete(toString(UTF_8));
            }
          };
      console =
          new Console(
              InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, () -> false);
      String[] args =
          Stream.concat(
                  Stream.of("serve", "--port", "0", "--data", folder.toString()),
                  Arrays.stream(options))
              .toArray(String[]::new);
      exit =
          CompletableFuture.supplyAsync(
              () -> Main.run(console, args), task -> new Thread(task).start());
      String line = announced.get(1, TimeUnit.MINUTES);
      assertThat(line).startsWith("Serving at jdbc:avatica:remote:url=http://127.0.0.1:");
      url = line.split(" ")[2];
    }

    Connection connect(String... namesAndValues) throws SQLException {
      Properties properties = new Properties();
      for (int i = 0; i < namesAndValues.length; i += 2) {
        properties.setProperty(namesAndValues[i], namesAndValues[i + 1]);
      }
      return DriverManager.getConnection(url, properties);
    }

    @Override
    public void close() throws Exception {
      console.interrupt();
      assertThat(exit.get(1, TimeUnit.MINUTES)).isZero();
    }
  }

  @BeforeAll
  static void start() throws Exception {
    Files.writeString(folder.resolve("t.csv"), "x\n1\n2\n3\n5\n");
    open = new Server();
  }

  @AfterAll
  static void stop() throws Exception {
    open.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"protobuf", "json"})
  void aPreparedInequalityQuery(String serialization) throws SQLException {
    String sql = "SELECT COUNT(*) FROM t a JOIN t b ON b.x > a.x + ?";
    Properties force = new Properties();
    force.setProperty("faqaiMode", "FORCE");
    try (Connection connection =
            DriverManager.getConnection(open.url.replace("protobuf", serialization), force);
        PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setLong(1, 0);
      assertThat(first(statement.executeQuery())).isEqualTo("6");
      statement.setLong(1, 2);
      assertThat(first(statement.executeQuery())).isEqualTo("2");
      assertThat(first(connection.createStatement().executeQuery("EXPLAIN PLAN FOR " + sql)))
          .contains("EnumerableFaqAi");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model",
        "MODEL",
        "schemaFactory",
        "schemaType",
        "schema.directory",
        "typeSystem",
        "TYPE_SYSTEM",
        "parserFactory",
        "metaTableFactory",
        "fun",
        "faqaiMemory"
      })
  void aClientCannotSetOtherProperties(String name) {
    assertThatThrownBy(() -> open.connect(name, "anything"))
        .hasMessageContaining("cannot set the connection property '" + name + "'");
  }

  @Test
  void aWebPageCannotQuery() throws Exception {
    URI address = URI.create(open.url.replaceAll(".*url=|;.*", ""));
    HttpRequest request =
        HttpRequest.newBuilder(address)
            .header("Origin", address.toString())
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    "{\"request\":\"openConnection\",\"connectionId\":\"1\"}"))
            .build();
    assertThat(
            HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.discarding())
                .statusCode())
        .isEqualTo(403);
  }

  @Test
  void usersNeedTheirPassword() throws Exception {
    Path users = Files.writeString(folder.resolve("users.properties"), "ann: secret,faqai\n");
    try (Server guarded = new Server("--users", users.toString())) {
      try (Connection connection =
          guarded.connect("avatica_user", "ann", "avatica_password", "secret")) {
        assertThat(first(connection.createStatement().executeQuery("SELECT SUM(x) FROM t")))
            .isEqualTo("11");
      }
      assertThatThrownBy(() -> guarded.connect("avatica_user", "ann", "avatica_password", "wrong"))
          .hasMessageContaining("401");
      assertThatThrownBy(
              () -> DriverManager.getConnection(guarded.url.replace(";authentication=DIGEST", "")))
          .hasMessageContaining("401");
    }
    Files.writeString(users, "ann: ,faqai\n");
    assertThat(Run.of("serve", "--port", "0", "--users", users).error(2))
        .contains("the line of ann");
  }

  @Test
  void aPortInUseIsReported() {
    assertThat(Run.of("serve", "--port", open.url.replaceAll(".*:|;.*", "")).error(1))
        .contains("another --port");
  }

  private static String first(ResultSet rows) throws SQLException {
    assertThat(rows.next()).isTrue();
    return rows.getString(1);
  }
}
