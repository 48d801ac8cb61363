// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Checks what a finished query has left behind. */
public final class Leaks {
  private static final Duration GRACE = Duration.ofSeconds(1);
  private static final long POLL_MILLIS = 20;

  /** Where Linux lists a process's open files, those already unlinked included. */
  private static final Path DESCRIPTORS = Path.of("/proc/self/fd");

  private Leaks() {}

  /** Fails if a thread still works for the operator, or a temporary file or a scan is open. */
  public static void assertNone(Path temporaryFolder, TestTable... tables)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + GRACE.toNanos();
    while (!busyThreads().isEmpty() && System.nanoTime() < deadline) {
      Thread.sleep(POLL_MILLIS);
    }
    assertThat(busyThreads()).as("threads that still work for the operator").isEmpty();
    assertThat(filesIn(temporaryFolder)).as("temporary files").isEmpty();
    for (TestTable table : tables) {
      assertThat(table.openScans()).as("scans that were not closed").isZero();
    }
  }

  private static List<String> busyThreads() {
    return Thread.getAllStackTraces().entrySet().stream()
        .filter(thread -> Stream.of(thread.getValue()).anyMatch(Leaks::isInProduct))
        .map(thread -> thread.getKey().getName() + " at " + thread.getValue()[0])
        .toList();
  }

  public static boolean isInProduct(StackTraceElement frame) {
    String name = frame.getClassName();
    return name.startsWith("dev.faqai.") && !name.startsWith("dev.faqai.sqltests.");
  }

  /** Returns what a folder holds, and the files from it that this process has open. */
  public static List<Path> filesIn(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    try (Stream<Path> listed = Files.list(folder)) {
      listed.forEach(files::add);
    }
    if (Files.isDirectory(DESCRIPTORS)) {
      Path real = folder.toRealPath();
      try (Stream<Path> descriptors = Files.list(DESCRIPTORS)) {
        descriptors
            .flatMap(Leaks::target)
            .filter(file -> file.startsWith(real))
            .forEach(files::add);
      }
    }
    return files;
  }

  private static Stream<Path> target(Path descriptor) {
    try {
      return Stream.of(Files.readSymbolicLink(descriptor));
    } catch (IOException closedMeanwhile) {
      return Stream.empty();
    }
  }
}
