// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileStampTest {
  @ParameterizedTest
  @CsvSource({"longer, 1000000", "same, 2000000"})
  void anotherSizeOrAnotherTimeIsAChange(String text, long millis, @TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), "four");
    FileStamp stamp = FileStamp.of(Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000)));
    stamp.checkUnchanged();
    Files.setLastModifiedTime(Files.writeString(file, text), FileTime.fromMillis(millis));
    assertThatThrownBy(stamp::checkUnchanged)
        .isInstanceOf(FileException.class)
        .hasMessageStartingWith(file + ": the file changed");
  }
}
