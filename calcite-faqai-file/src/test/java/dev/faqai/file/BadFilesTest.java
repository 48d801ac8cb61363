// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.faqai.file.source.FileException;
import dev.faqai.file.source.ReadOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that cannot be read gets a message with its place, its cause and a remedy. */
class BadFilesTest {
  @TempDir Path folder;

  static Stream<Arguments> files() throws IOException {
    byte[] gzip = SavedFormsTest.gzip("a,b\n" + "1,2\n".repeat(1000));
    byte[] mixed = "a,b\n1,é\n2,é\n".getBytes(UTF_8);
    mixed[mixed.length - 2] = 'x';
    return Stream.of(
        text(
            "t.csv",
            "a,b\n1,2\n\n3,4,5\n6,7\n",
            "line 4: the row '3,4,5' has 3 cells, but line 1 has 2"),
        text("t.csv", "a,b\n1,\"x\ny\"\n3\n4,5\n", "line 4: the row '3' has 1 cell"),
        text("t.csv", "a,b\n1,2,3\n4,5,6\n", "line 2: the row '1,2,3' has 3 cells"),
        text("t.csv", "a,b,c\n1,2\n3,4\n", "line 2: the row '1,2' has 2 cells"),
        text("t.csv", "a,b\n1,2\n3,\"x\n4,y\n", "line 3: a quote is never closed"),
        text("t.csv", "a,b\n1,\"x\"y\n", "line 2: a quote is never closed, or text follows"),
        text("t.csv", "1,2.5\n3,4\n", "--no-header"),
        text("t.csv", "", "the file is empty"),
        text(
            "t.csv",
            "a,b\n1,\"" + "x".repeat(5_000_000),
            "line 2: the row is longer than the limit of 4,000,000"),
        text(
            "t.csv",
            "a,".repeat(10_001) + "\n",
            "line 1: there are more columns than the limit of 10,000"),
        text("t.csv", "PK\u0003\u0004", "workbook"),
        arguments(
            "t.csv",
            "id,name\n1,Дага Мезума\n".getBytes("windows-1251"),
            "line 2: the text is not valid UTF-8"),
        arguments("t.csv", mixed, "line 3: the text is not valid UTF-8"),
        arguments("t.csv.gz", Arrays.copyOf(gzip, gzip.length - 12), "cut short"),
        text("t.jsonl", "{\"a\":1}\n{\"a\":2\n{\"a\":3}\n", "line 2: this is not valid JSON"),
        text("t.jsonl", "{\"a\":1}\n7\n", "line 2: a row must be a JSON object"),
        text("t.jsonl", "{\"a\":1,\"A\":2}\n", "occurs twice"),
        text("t.jsonl", "{\"a\":" + "[".repeat(100_000), "limit of 64 levels"),
        text("t.jsonl", "{\"a\":\"" + "x".repeat(5_000_000), "limit of 4,000,000"),
        text("t.jsonl", "\n", "the file is empty"),
        text("t.parquet", "a,b\n1,2\n3,4\n5,6\n", "not a Parquet file"));
  }

  private static Arguments text(String name, String contents, String message) {
    return arguments(name, contents.getBytes(UTF_8), message);
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("files")
  void isRefused(String name, byte[] contents, String message) throws IOException {
    Path file = Files.write(folder.resolve(name), contents);
    assertThatThrownBy(new Tables(file)::rows)
        .isInstanceOf(FileException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(message);
  }

  @Test
  void flagsSettleWhatWasRefused() throws IOException {
    Charset cyrillic = Charset.forName("windows-1251");
    Path file = Files.writeString(folder.resolve("t.csv"), "junk:junk\n1:Дага\n", cyrillic);
    Tables read =
        new Tables(
            file, new ReadOptions(cyrillic, ':', true, 1, false, null, null, List.of(), List.of()));
    assertThat(read.types()).containsExactly("column1 BIGINT", "column2 VARCHAR");
    assertThat(read.rows()).containsExactly(List.of(1L, "Дага"));
  }

  @Test
  void quotesCanBePlainCharacters() throws IOException {
    Path file =
        Files.writeString(folder.resolve("t.tsv"), "id\ttitle\n1\t\"Hi\" she said\n2\t\"open\n");
    assertThatThrownBy(new Tables(file)::rows).hasMessageContaining("--no-quotes");
    ReadOptions plain =
        new ReadOptions(null, null, false, null, null, null, null, List.of(), List.of());
    assertThat(new Tables(file, plain).column(1)).containsExactly("\"Hi\" she said", "\"open");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Sales, first quarter\n\n", "Exported,2025-04-01\nBy,Ann\n", "Sales\n", ""})
  void aPreambleAsWideAsTheTableIsLeftOut(String preamble) throws IOException {
    Tables read =
        new Tables(
            Files.writeString(folder.resolve("t.csv"), preamble + "item,n\na,1\n\nb,NA\nc,3\n"));
    assertThat(read.types()).containsExactly("item VARCHAR", "n BIGINT");
    assertThat(read.column(1)).containsExactly(1L, null, 3L);
  }

  @Test
  void guessesAboutTheLayoutAreReported() throws IOException {
    Tables read =
        new Tables(
            Files.writeString(folder.resolve("t.csv"), "Sales\nitem,,item\na,1,2\nTotal,1,2\n"));
    assertThat(read.types()).containsExactly("item VARCHAR", "column2 BIGINT", "item_2 BIGINT");
    assertThat(read.notes)
        .satisfiesExactly(
            note -> assertThat(note).contains("start on line 2", "--skip"),
            note -> assertThat(note).contains("line 4", "totals"));
  }

  @Test
  void columnsAreNeverMixedFromTwoVersionsOfAFile() throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), "a,b\n1,2\n");
    Tables read = new Tables(file);
    read.schema.expect(table -> false, "a"::equals);
    assertThat(read.column(0)).containsExactly(1L);
    Files.writeString(file, "a,b\n3,4\n5,6\n");
    assertThat(read.column(0)).containsExactly(1L);
    assertThatThrownBy(() -> read.column(1)).hasMessageContaining("changed");
  }
}
