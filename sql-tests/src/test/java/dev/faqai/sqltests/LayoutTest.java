// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What holds across all modules of the product, which no one class path has together. */
class LayoutTest {
  private static List<Path> sources(String kind) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(".."))) {
      PathMatcher matcher =
          FileSystems.getDefault()
              .getPathMatcher("glob:../calcite-faqai-*/src/" + kind + "/java/**.java");
      return files
          .filter(matcher::matches)
          .filter(file -> !file.endsWith("package-info.java"))
          .toList();
    }
  }

  @Test
  void noTwoClassesShareAName() throws IOException {
    assertThat(sources("main")).isNotEmpty().map(Path::getFileName).doesNotHaveDuplicates();
  }

  @Test
  void noPackageSpansTwoModules() throws IOException {
    assertThat(
            sources("main").stream()
                .map(Path::getParent)
                .distinct()
                .map(folder -> folder.subpath(2, folder.getNameCount())))
        .doesNotHaveDuplicates();
  }
}
