// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.result;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import dev.faqai.file.source.ColumnNames;
import java.io.IOException;
import java.io.Writer;
import java.sql.Types;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A JSON array with an object for each row, one to a line. */
final class JsonRowWriter implements RowWriter {
  private final List<ResultColumn> columns;
  private final List<String> keys;
  private final JsonGenerator json;

  JsonRowWriter(List<ResultColumn> columns, Writer out) throws IOException {
    this.columns = columns;
    ColumnNames distinct = new ColumnNames();
    this.keys = columns.stream().map(column -> distinct.next(column.label())).toList();
    this.json =
        new JsonFactory()
            .createGenerator(out)
            .setPrettyPrinter(
                new DefaultPrettyPrinter()
                    .withArrayIndenter(new DefaultIndenter("  ", "\n"))
                    .withObjectIndenter(null)
                    .withoutSpacesInObjectEntries());
    json.writeStartArray();
  }

  @Override
  public void write(@Nullable String[] row) throws IOException {
    json.writeStartObject();
    for (int i = 0; i < row.length; i++) {
      String value = row[i];
      json.writeFieldName(keys.get(i));
      if (value == null) {
        json.writeNull();
      } else if (columns.get(i).jdbcType() == Types.BOOLEAN) {
        json.writeBoolean(Boolean.parseBoolean(value));
      } else if (columns.get(i).isNumber() && Character.isDigit(value.charAt(value.length() - 1))) {
        json.writeNumber(value);
      } else {
        // JSON has no number for NaN or Infinity, so they too are strings.
        json.writeString(value);
      }
    }
    json.writeEndObject();
  }

  @Override
  public void finish() throws IOException {
    json.writeEndArray();
    json.writeRaw('\n');
    json.flush();
  }
}
