// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.faqai.file.source.FileException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.runtime.CalciteContextException;
import org.junit.jupiter.api.Test;

class SqlErrorTest {
  private static String message(String problem, List<String> tables, List<String> columns) {
    Throwable failure = new CalciteContextException("", new Exception(problem), 1, 1, 1, 1);
    return SqlError.of(failure, "SELECT 1", tables, columns).message();
  }

  @Test
  void aPlaceIsFoundAtAnyDepthAndItsMessageBecomesOneSentence() {
    Throwable placed = new CalciteContextException("", new Exception("Two\n   lines"), 2, 5, 2, 6);
    assertThat(SqlError.of(new SQLException(placed), "SELECT 1", List.of(), List.of()))
        .isEqualTo(new SqlError(2, 5, "Two lines."));
  }

  @Test
  void aFailureAtRunTimeOrOfAFileHasNoPlace() {
    Throwable file =
        new CalciteContextException("", new FileException(Path.of("t"), "bad"), 1, 1, 1, 1);
    assertThat(SqlError.of(file, "SELECT 1", List.of(), List.of())).isNull();
    assertThat(SqlError.of(new ArithmeticException(), "SELECT 1", List.of(), List.of())).isNull();
  }

  @Test
  void theNearestNameIsSuggestedIfAtMostAThirdOfItsLettersDiffer() {
    String problem = "Column 'amount' not found";
    assertThat(message(problem, List.of(), List.of("account", "amounts")))
        .endsWith("Did you mean amounts?");
    assertThat(message(problem, List.of("amounts"), List.of("mouse", "AMOUNT")))
        .isEqualTo(problem + ".");
  }

  @Test
  void anUnknownTableListsTwelveOthersOrSaysHowToAddOne() {
    String problem = "Object 'sales' not found";
    List<String> tables = IntStream.rangeClosed(1, 13).mapToObj(i -> "t" + i).toList();
    assertThat(message(problem, tables, List.of())).endsWith("t11, t12, ...");
    assertThat(message(problem, List.of(), List.of())).endsWith("Add files with --data.");
  }

  @Test
  void aSyntaxErrorOnALaterLineIsPlacedAtItsCause() {
    assertThat(syntaxError("SELECT a,\r\n\t\"b FROM t"))
        .isEqualTo(new SqlError(2, 2, "This quote is never closed."));
    assertThat(syntaxError("SELECT a\nFROM (t"))
        .isEqualTo(new SqlError(2, 8, "The statement ends too early."));
    assertThat(syntaxError("SELECT a\nFROM t\nWHERE group = 1"))
        .isEqualTo(
            new SqlError(
                3, 7, "group is a reserved word. To use it as a name, quote it: \"group\"."));
  }

  private static SqlError syntaxError(String sql) {
    Throwable failure = catchThrowable(() -> CommandParserTest.parse(sql, new CommandParser()));
    return SqlError.of(failure, sql, List.of(), List.of());
  }
}
