// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import static dev.faqai.file.Tables.day;
import static dev.faqai.file.Tables.millis;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, saved in every way that people save it, must give the same types and rows. */
class SavedFormsTest {
  private static final String CLEAN =
      """
      id,name,zip,amount,day,seen,paid
      1,Zoë Müller,01234,1234.5,2025-03-04,2025-03-04 10:15:00,true
      2,Ann Lee,98765,-7.25,2025-01-25,2025-01-25 23:59:59,false
      3,,00042,,,,
      """;

  private static final String JSON =
      """
      {"id":1,"name":"Zoë Müller","zip":"01234","amount":1234.5,"day":"2025-03-04","seen":"2025-03-04T10:15:00","paid":true}
      {"paid":false,"id":2,"name":"Ann Lee","zip":"98765","amount":-7.25,"day":"2025-01-25","seen":"2025-01-25T23:59:59"}
      {"id":3,"name":null,"zip":"00042"}
      """;

  private static final String SEMICOLONS = CLEAN.replace(',', ';');
  private static final String DATE = "(\\d{4})-(\\d\\d)-(\\d\\d)";

  @TempDir Path folder;

  static Stream<Arguments> forms() throws IOException {
    return Stream.of(
        csv("clean", CLEAN),
        csv("byte-order mark", "\ufeff" + CLEAN),
        csv("byte-order mark before a quote", "\ufeff\"id\"" + CLEAN.substring(2)),
        arguments("UTF-16LE", "t.csv", ("\ufeff" + CLEAN).getBytes(StandardCharsets.UTF_16LE)),
        arguments("UTF-16BE", "t.csv", CLEAN.getBytes(StandardCharsets.UTF_16)),
        arguments("UTF-16 unmarked", "t.csv", CLEAN.getBytes(StandardCharsets.UTF_16LE)),
        arguments("UTF-32", "t.csv", ("\ufeff" + CLEAN).getBytes("UTF-32LE")),
        arguments("Windows-1252", "t.csv", CLEAN.getBytes("windows-1252")),
        arguments("gzip", "t.csv.gz", gzip(CLEAN)),
        arguments("tabs", "t.TSV", CLEAN.replace(',', '\t').getBytes(UTF_8)),
        arguments("tabs, gzip", "t.tsv.gz", gzip(CLEAN.replace(',', '\t'))),
        csv("decomposed accents", Normalizer.normalize(CLEAN, Normalizer.Form.NFD)),
        csv("CRLF", CLEAN.replace("\n", "\r\n")),
        csv("CR", CLEAN.replace('\n', '\r')),
        csv("no last line end", CLEAN.strip()),
        csv("bars", CLEAN.replace(',', '|')),
        csv("semicolons", SEMICOLONS),
        csv("decimal commas", SEMICOLONS.replace('.', ',')),
        csv("thousands points", SEMICOLONS.replace('.', ',').replace("1234,5", "1.234,5")),
        csv("thousands spaces", SEMICOLONS.replace('.', ',').replace("1234,5", "1\u00a0234,5")),
        csv("thousands commas", CLEAN.replace("1234.5", "\"1,234.50\"")),
        csv("exponents", CLEAN.replace("1234.5", "1.2345E+03")),
        csv("typographic minus", CLEAN.replace("-7", "\u22127")),
        csv("Excel's hint", "sep=;\n" + SEMICOLONS),
        csv("title", "Payments, first quarter\n\n" + CLEAN),
        csv("title padded with delimiters", "Payments,,,,,,\n,,,,,,\n" + CLEAN),
        csv("title above decimal commas", "Payments\n" + SEMICOLONS.replace('.', ',')),
        csv("export details", "Exported,2025-04-01\nRows,3\n" + CLEAN),
        csv("empty rows", CLEAN.replace("\n2", "\n\n  \n,,,,,,\n2") + "\n\n"),
        csv("spaces and case in the header", CLEAN.replace("id,name,", " ID ,Name ,")),
        csv("spaces around cells", CLEAN.replace(",", " , ")),
        csv("spaces before quotes", CLEAN.replace(",Ann Lee", ", \"Ann Lee\"")),
        csv("all quoted", CLEAN.replace(",", "\",\"").replaceAll("(?m)^(.+)$", "\"$1\"")),
        csv("trailing delimiters", CLEAN.replace("\n", ",\n")),
        csv(
            "trailing delimiters on the data only",
            CLEAN.replace("\n", ",\n").replace("paid,", "paid")),
        csv("NA", CLEAN.replace("3,,00042,,,,", "3,NA,00042,NA,NA,NA,NA")),
        csv(
            "other missing words",
            CLEAN.replace("3,,00042,,,,", "3,NULL,00042,#N/A,null,NaT,None")),
        csv("Boolean capitals", CLEAN.replace("true", "TRUE").replace("false", "False")),
        csv("day first", CLEAN.replaceAll(DATE, "$3/$2/$1")),
        csv("month first", CLEAN.replaceAll(DATE, "$2/$3/$1")),
        csv("short years", CLEAN.replace("2025-03-04", "3/4/25").replace("2025-01-25", "1/25/25")),
        csv("dotted dates", CLEAN.replaceAll(DATE, "$3.$2.$1")),
        csv("year first with slashes", CLEAN.replaceAll(DATE, "$1/$2/$3")),
        csv(
            "month names",
            CLEAN.replace("2025-03-04", "4-Mar-2025").replace("2025-01-25", "25 January 2025")),
        csv(
            "month name first",
            SEMICOLONS
                .replace("2025-03-04", "Mar 4, 2025")
                .replace("2025-01-25", "January 25, 2025")),
        csv("AM and PM", CLEAN.replace("10:15:00", "10:15 AM").replace("23:59:59", "11:59:59 pm")),
        csv(
            "offsets",
            CLEAN.replace(" 10:15:00", "T06:45:00-03:30").replace(" 23:59:59", "T23:59:59Z")),
        arguments("JSON Lines", "t.jsonl", JSON.getBytes(UTF_8)),
        arguments("JSON Lines, gzip", "t.ndjson.gz", gzip(JSON)),
        arguments(
            "JSON Lines, marked and CRLF",
            "t.jsonl",
            ("\ufeff" + JSON.replace("\n", "\r\n\r\n")).getBytes(UTF_8)),
        arguments("JSON Lines, UTF-16", "t.jsonl", JSON.getBytes(StandardCharsets.UTF_16)),
        arguments(
            "JSON array", "t.json", ("[" + JSON.strip().replace("\n", ",") + "]").getBytes(UTF_8)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void text(String form, String name, byte[] contents) throws IOException {
    Path file = Files.write(folder.resolve(name), contents);
    assertIsTheTable(new Tables(file));

    Tables readLater = new Tables(file);
    readLater.schema.expect(table -> false, column -> false);
    assertIsTheTable(readLater);
  }

  @ParameterizedTest
  @ValueSource(strings = {"uncompressed", "snappy", "gzip", "zstd", "lz4_raw"})
  void parquet(String codec) throws Exception {
    Path csv = Files.writeString(folder.resolve("t.csv"), CLEAN);
    Path file = folder.resolve("t.parquet");
    Tables.duckDb(
        "COPY (FROM read_csv('%s', types = {'zip': 'VARCHAR'})) TO '%s' (COMPRESSION %s)"
            .formatted(csv, file, codec));
    assertIsTheTable(new Tables(file));
  }

  private static void assertIsTheTable(Tables read) {
    assertThat(read.types())
        .containsExactly(
            "id BIGINT",
            "name VARCHAR",
            "zip VARCHAR",
            "amount DOUBLE",
            "day DATE",
            "seen TIMESTAMP",
            "paid BOOLEAN");
    assertThat(read.rows())
        .containsExactly(
            List.of(
                1L,
                "Zoë Müller",
                "01234",
                1234.5,
                day("2025-03-04"),
                millis("2025-03-04T10:15:00"),
                true),
            List.of(
                2L,
                "Ann Lee",
                "98765",
                -7.25,
                day("2025-01-25"),
                millis("2025-01-25T23:59:59"),
                false),
            Arrays.asList(3L, null, "00042", null, null, null, null));
    assertThat(read.table.getStatistic().getRowCount()).isEqualTo(3);
  }

  private static Arguments csv(String form, String text) {
    return arguments(form, "t.csv", text.getBytes(UTF_8));
  }

  static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
