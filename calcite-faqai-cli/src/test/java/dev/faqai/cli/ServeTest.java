// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.calcite.avatica.proto.Common;
import org.apache.calcite.avatica.proto.Requests;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The serve command, on a loopback port, with Avatica's own client. */
class ServeTest {
  private static final AtomicBoolean MARKER_RAN = new AtomicBoolean();

  @TempDir static Path folder;
  private static Server open;

  @BeforeAll
  static void start() throws Exception {
    Files.writeString(folder.resolve("t.csv"), "x\n1\n2\n3\n5\n");
    open = new Server(folder);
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

  static Stream<Arguments> starts() {
    return Stream.of(
        Arguments.of("UTF-8", " "),
        Arguments.of("UTF-8", "\n"),
        Arguments.of("UTF-8", "\r\n\t "),
        Arguments.of("UTF-8", "\uFEFF"),
        Arguments.of("UTF-8", "\uFEFF\n"),
        Arguments.of("UTF-16LE", "\uFEFF"),
        Arguments.of("UTF-16BE", "\uFEFF "));
  }

  @ParameterizedTest
  @MethodSource("starts")
  void jsonMayStartWithSpaceOrAByteOrderMark(Charset charset, String start) throws Exception {
    String json = "{\"request\":\"openConnection\",\"connectionId\":\"" + UUID.randomUUID() + "\"}";
    HttpResponse<String> response = open.post((start + json).getBytes(charset));
    assertThat(response.statusCode()).isEqualTo(200);
    assertThat(response.body()).startsWith("{\"response\":\"openConnection\"");
  }

  @Test
  void noRequestLoadsAClassByName() throws Exception {
    // A class literal does not run the static block.
    String marker = Marker.class.getName();
    for (String field : List.of("\"clazz\"", "'clazz'", "clazz", "\"cl\\u0061zz\"")) {
      for (String name : List.of(marker, "[L" + marker + ";")) {
        String json =
            """
            {"request":"execute","statementHandle":{"connectionId":"c","id":1,"signature":
            {"cursorFactory":{"style":"RECORD",%s:"%s","fieldNames":[]}}}}
            """
                .formatted(field, name);
        assertThat(open.post(json).body()).contains("cannot name a Java class");
      }
    }
    assertThat(open.post("{\"request\":\"" + marker + "\"}").statusCode()).isEqualTo(500);

    Requests.ExecuteRequest.Builder execute = Requests.ExecuteRequest.newBuilder();
    execute
        .getStatementHandleBuilder()
        .getSignatureBuilder()
        .getCursorFactoryBuilder()
        .setClassName(marker);
    Common.WireMessage.Builder wire =
        Common.WireMessage.newBuilder().setWrappedMessage(execute.build().toByteString());
    assertThat(
            open.post(wire.setName(Requests.ExecuteRequest.class.getName()).build().toByteArray())
                .body())
        .contains("cannot name a Java class");
    assertThat(open.post(wire.setName(marker).build().toByteArray()).statusCode()).isEqualTo(500);
    assertThat(MARKER_RAN).isFalse();
  }

  /** The server checks this one request, so a later Avatica must not add another. */
  @Test
  void onlyExecuteHoldsACursorFactory() {
    assertThat(Requests.getDescriptor().getMessageTypes())
        .filteredOn(request -> holdsCursorFactory(request, new HashSet<>()))
        .containsExactly(Requests.ExecuteRequest.getDescriptor());
  }

  private static boolean holdsCursorFactory(Descriptor message, Set<Descriptor> seen) {
    return message.equals(Common.CursorFactory.getDescriptor())
        || (seen.add(message)
            && message.getFields().stream()
                .filter(field -> field.getJavaType() == FieldDescriptor.JavaType.MESSAGE)
                .anyMatch(field -> holdsCursorFactory(field.getMessageType(), seen)));
  }

  /** A class that shows when it is initialised. */
  static final class Marker {
    static {
      MARKER_RAN.set(true);
    }

    private Marker() {}
  }

  @Test
  void aWebPageCannotQuery() throws Exception {
    URI address = open.address();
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
    try (Server guarded = new Server(folder, "--users", users.toString())) {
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
