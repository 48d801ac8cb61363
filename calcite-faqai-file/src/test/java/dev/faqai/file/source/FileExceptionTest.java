// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import org.junit.jupiter.api.Test;

class FileExceptionTest {
  @Test
  void anIoFailureIsPutIntoWordsAndKeptAsTheCause() {
    IOException denied = new AccessDeniedException("t.csv");
    assertThat(new FileException(Path.of("t.csv"), denied))
        .hasMessage("t.csv: permission denied.")
        .hasCause(denied);
    assertThat(FileException.describe(new ZipException("invalid block type"))).contains("damaged");
  }

  @Test
  void anUnknownFailureGivesItsMessageOrElseItsClass() {
    assertThat(FileException.describe(new IOException("Stale handle"))).isEqualTo("Stale handle");
    assertThat(FileException.describe(new IOException())).isEqualTo("java.io.IOException");
  }
}
