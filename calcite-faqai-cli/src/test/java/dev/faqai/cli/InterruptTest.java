// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a long query shows on a terminal, and what Ctrl-C leaves behind. */
class InterruptTest {
  @Test
  void progressShowsOnATerminalAndCancellingKeepsTheOldOutput(@TempDir Path folder)
      throws Exception {
    Path table = Files.writeString(folder.resolve("t.csv"), "x\n" + "1\n".repeat(5000));
    Path output = Files.writeString(folder.resolve("out.txt"), "old");
    CountDownLatch drawn = new CountDownLatch(1);
    ByteArrayOutputStream err =
        new ByteArrayOutputStream() {
          @Override
          public void flush() {
            drawn.countDown();
          }
        };
    Console console =
        new Console(
            InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, () -> true);
    String endless =
        "SELECT MAX(a.x + b.x * c.x) FROM t a, t b, t c WHERE MOD(a.x + b.x + c.x, 2) = 0";
    CompletableFuture<Integer> run =
        CompletableFuture.supplyAsync(
            () ->
                Main.run(
                    console,
                    "sql",
                    "--mode",
                    "off",
                    "-d",
                    table.toString(),
                    "-o",
                    output.toString(),
                    "-e",
                    endless));

    assertThat(drawn.await(1, TimeUnit.MINUTES)).isTrue();
    console.interrupt();

    assertThat(run.get(1, TimeUnit.MINUTES)).isNotZero();
    assertThat(err.toString(UTF_8))
        .contains("Running...")
        .endsWith("\r\033[KCancelled." + System.lineSeparator());
    assertThat(output).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("t.csv", "out.txt");
  }
}
