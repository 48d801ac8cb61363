// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static dev.faqai.file.text.TextSource.Kind.DELIMITED;
import static dev.faqai.file.text.TextSource.Kind.JSON;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.file.source.Field;
import dev.faqai.file.source.ReadOptions;
import dev.faqai.file.source.TableSource;
import dev.faqai.table.ColumnVector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextSourceTest {
  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  /** Opens a file without keeping any column, so that each takes a later pass. */
  private TableSource open(TextSource.Kind kind, String text) throws IOException {
    return TextSource.open(
        Files.writeString(folder.resolve("t"), text),
        kind,
        ReadOptions.DETECT,
        name -> false,
        notes::add);
  }

  @Test
  void columnsComeInTheOrderAskedForAndAreReadOnce() throws IOException {
    TableSource source = open(DELIMITED, "a,b\n1,2\n");
    List<ColumnVector> columns = source.read(List.of(1, 0, 1));
    assertThat(columns)
        .map(column -> ((ColumnVector.Longs) column).values()[0])
        .containsExactly(2L, 1L, 2L);
    Files.delete(folder.resolve("t"));
    assertThat(source.read(List.of(0))).containsExactly(columns.get(1));
  }

  @Test
  void aColumnsNoteComesOnceAndOnlyWhenItIsRead() throws IOException {
    TableSource source = open(DELIMITED, "a,b\n1,2\n3,oops\n");
    source.read(List.of(0));
    assertThat(notes).isEmpty();
    source.read(List.of(1));
    source.read(List.of(1));
    assertThat(notes).singleElement().asString().contains("line 3", "'oops'");
  }

  @Test
  void aTypeIsRightBeforeItsColumnIsRead() throws IOException {
    // The first cell could be a fraction, until the second shows that points group thousands.
    assertThat(open(DELIMITED, "n;t;none\n1.234;9:05:00.5;\n1.234.567;;\n").fields())
        .containsExactly(
            new Field("n", Field.Type.BIGINT),
            new Field("t", Field.Type.TIME, 3, 0),
            new Field("none", Field.Type.VARCHAR));
  }

  @Test
  void aHeaderAloneIsATableWithoutRows() throws IOException {
    TableSource source = open(DELIMITED, "a,b\n");
    assertThat(source.rowCount()).isZero();
    assertThat(((ColumnVector.Strings) source.read(List.of(1)).get(0)).codes()).isEmpty();
  }

  @Test
  void anEmptyJsonObjectIsARowAndAJsonStringIsNeverABoolean() throws IOException {
    TableSource source = open(JSON, "[{}, /* comment */ {\"a\": \"true\", \"b\": true}, {},]");
    assertThat(source.fields())
        .map(Field::type)
        .containsExactly(Field.Type.VARCHAR, Field.Type.BOOLEAN);
    assertThat(((ColumnVector.Strings) source.read(List.of(0)).get(0)).codes())
        .containsExactly(-1, 0, -1);
  }
}
