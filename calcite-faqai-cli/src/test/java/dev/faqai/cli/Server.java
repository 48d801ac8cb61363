// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A serve command that runs until it is closed. */
final class Server implements AutoCloseable {
  final Console console;
  final CompletableFuture<Integer> exit;
  final String url;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  Server(Path folder, String... options) throws Exception {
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

  URI address() {
    return URI.create(url.replaceAll(".*url=|;.*", ""));
  }

  HttpResponse<String> post(byte[] body) throws IOException, InterruptedException {
    return http.send(
        HttpRequest.newBuilder(address())
            .POST(HttpRequest.BodyPublishers.ofByteArray(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  HttpResponse<String> post(String json) throws IOException, InterruptedException {
    return post(json.getBytes(UTF_8));
  }

  @Override
  public void close() throws Exception {
    console.interrupt();
    assertThat(exit.get(1, TimeUnit.MINUTES)).isZero();
  }
}
