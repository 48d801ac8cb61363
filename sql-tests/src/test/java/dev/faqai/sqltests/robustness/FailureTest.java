// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.base.Throwables;
import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Errors;
import dev.faqai.sqltests.support.Leaks;
import dev.faqai.sqltests.support.TestTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A source or a disk that fails gives its error, never a partial result, and leaves nothing. */
class FailureTest {
  private static final int ROWS = 400_000;

  @TempDir Path folder;

  private Database database(String memory, TestTable a, TestTable b) {
    return Database.forced()
        .with("faqaiThreads", 2)
        .with("faqaiMemory", memory)
        .with("faqaiTempDirectory", folder)
        .withTables(Map.of("a", a, "b", b));
  }

  @ParameterizedTest
  @CsvSource({
    "1g, 0, SELECT COUNT(*) FROM a JOIN b ON a.x < b.x",
    "1g, 399999, SELECT COUNT(*) FROM b JOIN a ON a.x < b.x",
    "2m, 399999, SELECT COUNT(*) FROM a JOIN b ON a.x < b.x",
    "2m, 200000, SELECT COUNT(b.x) FROM a LEFT JOIN b ON a.x < b.x",
    "1g, 200000, SELECT COUNT(*) FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.x > a.x)"
  })
  void sourceFails(String memory, long failingRow, String sql) throws Exception {
    RuntimeException failure = new IllegalStateException("The source went away");
    TestTable a = Inputs.shuffle(ROWS);
    TestTable b =
        Inputs.shuffle(
            ROWS,
            row -> {
              if (row == failingRow) {
                throw failure;
              }
            });
    Throwable thrown = catchThrowable(() -> database(memory, a, b).queryRewritten(sql));
    assertThat(thrown).isNotNull();
    assertThat(Throwables.getCausalChain(thrown)).contains(failure);
    Leaks.assertNone(folder, a, b);
  }

  @Test
  void expressionFailsOnARowThatJoins() throws Exception {
    TestTable a = Inputs.shuffle(1000);
    TestTable b = Inputs.shuffle(1000);
    assertThatThrownBy(
            () ->
                database("1g", a, b)
                    .queryRewritten("SELECT SUM(10 / (a.x - 5)) FROM a JOIN b ON a.x < b.x"))
        .hasRootCauseInstanceOf(ArithmeticException.class);
    Leaks.assertNone(folder, a, b);
  }

  @Test
  void temporaryFolderIsMissing() throws Exception {
    TestTable a = Inputs.shuffle(ROWS);
    TestTable b = Inputs.shuffle(ROWS);
    Database database = database("2m", a, b).with("faqaiTempDirectory", folder.resolve("no/such"));
    Throwable thrown = catchThrowable(() -> database.queryRewritten(Inputs.LESS_THAN));
    Errors.assertFromOperator(thrown, FaqAiException.Kind.TEMPORARY_FILE);
    Errors.assertFromOperator(thrown, "faqaiTempDirectory");
    Leaks.assertNone(folder, a, b);
  }

  /** A limit on the size of a process's files makes writes fail midway, as a full disk does. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void temporaryFolderIsFull() throws Exception {
    List<String> shell = List.of("sh", "-c", "ulimit -f 16 && exec \"$@\"", "sh");
    ForkedJvm.run(shell, List.of("-Djava.io.tmpdir=" + folder), FullFolder.class);
  }

  /** The part of that test which runs under the limit. */
  static final class FullFolder {
    public static void main(String[] args) throws Exception {
      TestTable a = Inputs.shuffle(ROWS);
      TestTable b = Inputs.shuffle(ROWS);
      Database database =
          Database.forced().with("faqaiMemory", "2m").withTables(Map.of("a", a, "b", b));
      Throwable thrown = catchThrowable(() -> database.queryRewritten(Inputs.LESS_THAN));
      Errors.assertFromOperator(thrown, FaqAiException.Kind.TEMPORARY_FILE);
      assertThat(thrown).hasRootCauseInstanceOf(IOException.class);
      Leaks.assertNone(Path.of(System.getProperty("java.io.tmpdir")), a, b);
    }
  }
}
