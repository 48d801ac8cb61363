// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.result;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** CSV with a header, in which NULL is an empty cell and empty text is a pair of quotes. */
final class CsvRowWriter implements RowWriter {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private final List<ResultColumn> columns;
  private final boolean forSpreadsheet;
  private final CsvWriter csv;

  CsvRowWriter(List<ResultColumn> columns, boolean forSpreadsheet, Writer out) {
    this.columns = columns;
    this.forSpreadsheet = forSpreadsheet;
    this.csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .quoteStrategy(QuoteStrategies.EMPTY)
            .bufferSize(0)
            .build(out);
    csv.writeRecord(columns.stream().map(column -> asText(column.label())).toList());
  }

  @Override
  public void write(@Nullable String[] row) {
    for (int i = 0; forSpreadsheet && i < row.length; i++) {
      String value = row[i];
      if (value != null && !columns.get(i).isNumber()) {
        row[i] = asText(value);
      }
    }
    csv.writeRecord(row);
  }

  private String asText(String value) {
    return forSpreadsheet && !value.isEmpty() && FORMULA_STARTS.indexOf(value.charAt(0)) >= 0
        ? "'" + value
        : value;
  }

  @Override
  public void finish() throws IOException {
    csv.flush();
  }
}
