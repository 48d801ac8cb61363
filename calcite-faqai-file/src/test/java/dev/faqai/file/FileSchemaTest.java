// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files through Calcite: plans, Parquet's types, and models. */
class FileSchemaTest {
  @TempDir Path folder;

  @Test
  void aQueryScansOnlyItsColumns() throws Exception {
    // Reading the ambiguous column would fail.
    Tables read =
        new Tables(
            Files.writeString(
                folder.resolve("t.csv"), "a,d,b\n1,03/04/2025,x\n2,03/04/2025,y\n2,,z\n"));
    assertThat(read.query("SELECT COUNT(*) FROM t")).containsExactly("3");
    assertThat(read.query("SELECT SUM(a) FROM t")).containsExactly("5");
    assertThat(read.query("SELECT 7 FROM t")).containsExactly("7", "7", "7");
    assertThat(read.query("SELECT b FROM t WHERE a > 1 ORDER BY b DESC")).containsExactly("z", "y");
    assertThat(read.query("SELECT l.b, r.b FROM t l JOIN t r ON l.a < r.a"))
        .containsExactly("x|y", "x|z");
    assertThat(read.query("SELECT b FROM t l WHERE NOT EXISTS (SELECT * FROM t r WHERE r.a < l.a)"))
        .containsExactly("x");
    assertThat(read.query("EXPLAIN PLAN INCLUDING ALL ATTRIBUTES FOR SELECT b FROM t"))
        .singleElement()
        .asString()
        .contains("columns=[[b]]", "rowcount = 3.0");
  }

  @Test
  void parquetTypes() throws Exception {
    Path file = folder.resolve("t.parquet");
    Tables.duckDb(
        """
        COPY (SELECT -5::TINYINT a, 4000000000::UINTEGER b, 18446744073709551615::UBIGINT c, 1.5::REAL d,
          -1.25::DECIMAL(4, 2) e, 12345678901234.56::DECIMAL(18, 2) f, 1234567890123456789012.5::DECIMAL(38, 1) g,
          TIME '10:15:30.25' h, TIMESTAMP_NS '1969-12-31 23:59:59.123456789' i, TIMESTAMPTZ '2025-03-04 10:00:00+02' j,
          UUID '550e8400-e29b-41d4-a716-446655440000' k, 'ab'::BLOB l, [1, 2] m) TO '%s'\
        """
            .formatted(file));
    Tables read = new Tables(file);
    assertThat(read.query("SELECT * FROM t"))
        .containsExactly(
            "-5|4000000000|18446744073709551615|1.5|-1.25|12345678901234.56|1234567890123456789012.5|10:15:30.250|1969-12-31"
                + " 23:59:59.123|2025-03-04"
                + " 08:00:00.000|550e8400-e29b-41d4-a716-446655440000|6162");
    assertThat(read.notes).singleElement().asString().contains("\"m\"", "left out");
  }

  @ParameterizedTest
  @ValueSource(strings = {"V1", "V2"})
  void parquetWithManyRowGroups(String version) throws Exception {
    Path file = folder.resolve("t.parquet");
    Tables.duckDb(
        "COPY (SELECT NULLIF(i %% 7, 0) * i AS n, 's' || i %% 100 AS s, i / 4 AS x FROM range(10000) r(i)) TO '%s' (ROW_GROUP_SIZE 2048, PARQUET_VERSION %s)"
            .formatted(file, version));
    assertThat(new Tables(file).rows())
        .isEqualTo(
            IntStream.range(0, 10_000)
                .mapToObj(
                    i ->
                        Arrays.<Object>asList(
                            i % 7 == 0 ? null : (long) (i % 7) * i, "s" + i % 100, i / 4.0))
                .toList());
  }

  @Test
  void aModelNamesFilesRelativeToItselfAndOpensOnlyThoseUsed() throws Exception {
    Path data = Files.createDirectory(folder.resolve("data"));
    Files.writeString(data.resolve("days.csv"), "d\n03/04/2025\n");
    Files.writeString(data.resolve("broken.parquet"), "not Parquet");
    Files.writeString(data.resolve("twin.csv"), "a\n1\n");
    Files.writeString(data.resolve("TWIN.tsv"), "a\n2\n");
    try (Connection connection = connect("{data: 'data', dateOrder: 'dmy'}")) {
      assertThat(Tables.query(connection, "SELECT d FROM days")).containsExactly("2025-04-03");
      assertThatThrownBy(() -> Tables.query(connection, "SELECT * FROM twin"))
          .rootCause()
          .hasMessageContaining("NAME=FILE");
    }
    assertThatThrownBy(() -> connect("{data: 'data', dateorder: 'dmy'}"))
        .rootCause()
        .hasMessageContaining("cannot take [dateorder]");
  }

  private Connection connect(String operand) throws IOException, SQLException {
    Path model =
        Files.writeString(
            folder.resolve("model.json"),
            "{version: '1.0', defaultSchema: 'f', schemas: [{name: 'f', type: 'custom', factory:"
                + " 'dev.faqai.file.FileSchemaFactory', operand: "
                + operand
                + "}]}");
    return DriverManager.getConnection("jdbc:faqai:caseSensitive=false;model=" + model);
  }
}
