// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.file.Tables;
import dev.faqai.file.source.Field;
import dev.faqai.file.source.FileException;
import dev.faqai.file.source.TableSource;
import dev.faqai.table.ColumnVector;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetSourceTest {
  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private Path write(String query, String codec) throws SQLException {
    Path file = folder.resolve("t.parquet");
    Tables.duckDb("COPY (%s) TO '%s' (COMPRESSION %s)".formatted(query, file, codec));
    return file;
  }

  private TableSource open(String query) throws SQLException {
    return ParquetSource.open(write(query, "snappy"), notes::add);
  }

  @Test
  void nestedColumnsTakeNoPosition() throws SQLException {
    TableSource source = open("SELECT {'x': 1} s, 2 a, MAP {1: 2} m, 3 b");
    assertThat(source.fields()).map(Field::name).containsExactly("a", "b");
    assertThat(source.read(List.of(1, 0)))
        .map(column -> ((ColumnVector.Longs) column).values()[0])
        .containsExactly(3L, 2L);
    assertThat(notes).hasSize(2);
  }

  @Test
  void aFileOfOnlyNestedColumnsIsRefused() {
    assertThatThrownBy(() -> open("SELECT [1] l"))
        .isInstanceOf(FileException.class)
        .hasMessageContaining("0 plain columns");
  }

  @Test
  void aFileWithoutRowsKeepsItsTypes() throws SQLException {
    TableSource source = open("SELECT 1.5::DECIMAL(7, 3) d WHERE false");
    assertThat(source.fields()).containsExactly(new Field("d", Field.Type.DECIMAL, 7, 3));
    assertThat(((ColumnVector.Longs) source.read(List.of(0)).get(0)).values()).isEmpty();
  }

  @Test
  void twoSpellingsOfAnAccentShareACodeAndNoWordMeansNull() throws SQLException {
    TableSource source = open("SELECT unnest(['e\u0301', NULL, 'é', '', 'NA']) s");
    ColumnVector.Strings strings = (ColumnVector.Strings) source.read(List.of(0)).get(0);
    assertThat(strings.dictionary()).containsExactly("é", "", "NA");
    assertThat(strings.codes()).containsExactly(0, -1, 0, 1, 2);
  }

  @Test
  void aChangedFileFailsOnlyTheColumnsNotYetRead() throws SQLException {
    TableSource source = open("SELECT 1 a, 2 b");
    List<ColumnVector> first = source.read(List.of(0));
    write("SELECT i a, i b FROM range(100) r(i)", "snappy");
    assertThat(source.read(List.of(0))).isEqualTo(first);
    assertThatThrownBy(() -> source.read(List.of(1))).hasMessageContaining("the file changed");
  }

  @Test
  void anUnsupportedCodecIsNamedWhenAColumnIsRead() throws SQLException {
    TableSource source = ParquetSource.open(write("SELECT 1 a", "brotli"), notes::add);
    assertThatThrownBy(() -> source.read(List.of(0)))
        .isInstanceOf(FileException.class)
        .hasMessageContaining("BROTLI compression is not supported");
  }
}
