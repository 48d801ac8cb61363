// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import static dev.faqai.file.Tables.day;
import static dev.faqai.file.Tables.millis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.file.source.ReadOptions;
import dev.faqai.file.source.ReadOptions.DateOrder;
import dev.faqai.file.source.ReadOptions.DecimalMark;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a column's cells are taken to mean, and what is refused as ambiguous. */
class TypeInferenceTest {
  @TempDir Path folder;

  private Tables read(String text) throws IOException {
    return read(text, ReadOptions.DETECT);
  }

  private Tables read(String text, ReadOptions options) throws IOException {
    return new Tables(Files.writeString(folder.resolve("t.csv"), text), options);
  }

  private static ReadOptions options(
      DecimalMark mark, DateOrder order, List<String> nulls, List<String> text) {
    return new ReadOptions(null, null, true, null, null, mark, order, nulls, text);
  }

  @Test
  void aLateOddValueMakesTheColumnTextAndIsReported() throws IOException {
    Tables read = read("k,x\n" + "a,1\n".repeat(30_000) + "a,about 12\n");
    assertThat(read.types()).contains("x VARCHAR");
    assertThat(read.column(1)).hasSize(30_001).startsWith("1").endsWith("about 12");
    assertThat(read.notes)
        .singleElement()
        .asString()
        .contains("t.csv", "\"x\" is text", "line 30002", "'about 12'", "--null");
  }

  @Test
  void aLateFractionOrTimeWidensTheColumn() throws IOException {
    Tables read = read("x,d\n" + "2,2025-01-02\n".repeat(3000) + "0.5,2025-01-02 03:04:05.678\n");
    assertThat(read.rows())
        .startsWith(List.of(2.0, millis("2025-01-02T00:00:00")))
        .endsWith(List.of(0.5, millis("2025-01-02T03:04:05.678")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "007",
        "12345678901234567890",
        "1.2.3",
        "2024.1.2",
        "10-11-12",
        "2025-02-30",
        "1e999",
        "0x1F",
        "1d",
        "12,34,5",
        "09:00-17:00",
        "24:00"
      })
  void whatIsNotQuiteAValueStaysAsWritten(String cell) throws IOException {
    assertThat(read("k;x\na;" + cell + "\n").column(1)).containsExactly(cell);
  }

  @Test
  void integersAreExactToTheLimitsOfBigint() throws IOException {
    assertThat(read("x\n9223372036854775807\n-9223372036854775808\n+5\n0\n").column(0))
        .containsExactly(Long.MAX_VALUE, Long.MIN_VALUE, 5L, 0L);
  }

  @Test
  void timesOfDay() throws IOException {
    assertThat(read("t\n00:00\n12:30 AM\n12:30 PM\n23:59:59.5\n").column(0))
        .containsExactly(0, 1_800_000, 45_000_000, 86_399_500);
  }

  @Test
  void ambiguousDatesNameTheFlagAndSpareOtherColumns() throws IOException {
    String text = "id,day\n1,03/04/2025\n2,05/06/2025\n";
    Tables read = read(text);
    assertThat(read.column(0)).containsExactly(1L, 2L);
    assertThatThrownBy(read::rows)
        .hasMessageContainingAll(
            "line 2", "'03/04/2025'", "\"day\"", "--date-order dmy or --date-order mdy");
    assertThat(read(text, options(null, DateOrder.DMY, List.of(), List.of())).column(1))
        .startsWith(day("2025-04-03"));
    assertThat(read(text, options(null, DateOrder.MDY, List.of(), List.of())).column(1))
        .startsWith(day("2025-03-04"));
  }

  @Test
  void aLateRowOrAnotherColumnSettlesTheDateOrder() throws IOException {
    assertThat(read("a,b\n03/04/2025,05/06/2025\n03/25/2025,\n").rows().get(0))
        .containsExactly(day("2025-03-04"), day("2025-05-06"));
  }

  @Test
  void datesInBothOrdersAreText() throws IOException {
    Tables read = read("a\n25/03/2025\n03/25/2025\n");
    assertThat(read.column(0)).containsExactly("25/03/2025", "03/25/2025");
    assertThat(read.notes).singleElement().asString().contains("line 3");
  }

  @Test
  void ambiguousNumbersNameTheFlag() throws IOException {
    String text = "k;x\na;1.234\nb;12\n";
    assertThatThrownBy(read(text)::rows)
        .hasMessageContainingAll("'1.234'", "--decimal point or --decimal comma");
    assertThatThrownBy(read("k,x\na,\"1,234\"\n")::rows).hasMessageContaining("--decimal");
    assertThat(read(text, options(DecimalMark.COMMA, null, List.of(), List.of())).column(1))
        .containsExactly(1234L, 12L);
    assertThat(read(text, options(DecimalMark.POINT, null, List.of(), List.of())).column(1))
        .containsExactly(1.234, 12.0);
  }

  @Test
  void theRestOfTheFileSettlesTheDecimalMark() throws IOException {
    assertThat(read("x;y\n1.234;0,5\n").rows()).containsExactly(List.of(1234L, 0.5));
    assertThat(read("k;x\na;1,234\nb;1,5\n").column(1)).containsExactly(1.234, 1.5);
    assertThat(read("x,y\n1.234,\"1,2\"\n").column(0)).containsExactly(1.234);
    assertThat(
            read(
                    "x\n1,5\n2,25\n",
                    new ReadOptions(null, ';', true, null, null, null, null, List.of(), List.of()))
                .column(0))
        .containsExactly(1.5, 2.25);
  }

  @Test
  void naIsACodeAmongCodes() throws IOException {
    Tables read = read("country,name\nNA,NA\nZA,None\n");
    assertThat(read.rows()).containsExactly(Arrays.asList("NA", null), List.of("ZA", "None"));
    assertThat(read.notes).singleElement().asString().contains("\"name\"", "--null ''");
  }

  @Test
  void theUserCanNameNullsAndTextColumns() throws IOException {
    assertThat(
            read(
                    "x,name,zip\n-999,NA,10115\n4,b,20095\n",
                    options(null, null, List.of("-999"), List.of("ZIP")))
                .rows())
        .containsExactly(Arrays.asList(null, "NA", "10115"), List.of(4L, "b", "20095"));
  }

  @Test
  void unitsInCellsAreReported() throws IOException {
    Tables read = read("k,price\na,$12.50\nb,$3\n");
    assertThat(read.column(1)).containsExactly("$12.50", "$3");
    assertThat(read.notes).singleElement().asString().contains("'$12.50'");
  }

  @Test
  void spreadsheetSerialDatesAreReported() throws IOException {
    Tables read = read("due_date,salary,days\n45720,45720,3\n,45721,45720\n");
    assertThat(read.column(0)).containsExactly(45720L, null);
    assertThat(read.notes).singleElement().asString().contains("due_date", "spreadsheet");
  }

  @Test
  void trimmingTakesOnlySpaceAndPadding() throws IOException {
    assertThat(read("k,s\na, \033[1mx\0\0\nb,\" y \"\n").column(1))
        .containsExactly("\033[1mx", " y ");
  }

  @Test
  void jsonStringsStayAsTheyAreAndNestedValuesAreJson() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("t.jsonl"),
            """
            {"a": "12", "b": " NA ", "c": {"d": [1.10, "x"]}}
            {"A": "13", "b": "", "late": 1}
            """);
    assertThat(new Tables(file).rows())
        .containsExactly(
            Arrays.asList("12", " NA ", "{\"d\":[1.10,\"x\"]}", null),
            Arrays.asList("13", "", null, 1L));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void randomValuesComeBackAsWritten(long seed) throws IOException {
    Random random = new Random(seed);
    List<List<Object>> expected = new ArrayList<>();
    StringBuilder text = new StringBuilder("n,x,s,at\n");
    for (int row = 0; row < 5000; row++) {
      long n = random.nextLong() >> random.nextInt(64);
      BigDecimal x =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), 1 + random.nextInt(20));
      String s =
          random.nextInt(9) == 0
              ? null
              : "w" + "\",\n я".substring(random.nextInt(5)) + random.nextInt(700);
      Instant at = Instant.ofEpochSecond(random.nextInt() / (1 + random.nextInt(3) * 20_000));
      expected.add(Arrays.asList(n, Double.parseDouble(x.toPlainString()), s, at.toEpochMilli()));
      text.append(
          "%d,%s,%s,%s\n"
              .formatted(
                  n,
                  x.toPlainString(),
                  s == null ? "" : '"' + s.replace("\"", "\"\"") + '"',
                  at.toString().replace("Z", "")));
    }
    assertThat(read(text.toString()).rows()).isEqualTo(expected);
  }
}
