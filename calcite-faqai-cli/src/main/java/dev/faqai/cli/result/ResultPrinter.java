// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.result;

import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Prints results one after another, streaming their rows. */
@API(status = API.Status.INTERNAL)
public final class ResultPrinter {
  private final ResultFormat format;
  private final boolean forSpreadsheet;
  private final Writer out;
  private boolean first = true;

  /** For a spreadsheet, CSV gets a byte-order mark, and text is kept from running as a formula. */
  public ResultPrinter(ResultFormat format, boolean forSpreadsheet, Writer out) {
    this.format = format;
    this.forSpreadsheet = forSpreadsheet;
    this.out = out;
  }

  /**
   * Prints a result, and returns its number of rows. Nothing is printed, and {@code beforeOutput}
   * is not run, until the first row has been computed.
   */
  public long print(ResultSet rows, Runnable beforeOutput) throws SQLException, IOException {
    ResultSetMetaData metadata = rows.getMetaData();
    List<ResultColumn> columns = new ArrayList<>();
    for (int i = 1; i <= metadata.getColumnCount(); i++) {
      columns.add(new ResultColumn(metadata.getColumnLabel(i), metadata.getColumnType(i)));
    }
    @Nullable String[] row = next(rows, columns);
    beforeOutput.run();
    RowWriter writer = start(columns);
    long count = 0;
    for (; row != null; row = next(rows, columns)) {
      writer.write(row);
      count++;
    }
    writer.finish();
    out.flush();
    return count;
  }

  private static @Nullable String @Nullable [] next(ResultSet rows, List<ResultColumn> columns)
      throws SQLException {
    if (!rows.next()) {
      return null;
    }
    @Nullable String[] row = new String[columns.size()];
    for (int i = 0; i < row.length; i++) {
      row[i] = columns.get(i).text(rows, i + 1);
    }
    return row;
  }

  private RowWriter start(List<ResultColumn> columns) throws IOException {
    out.write(!first ? "\n" : forSpreadsheet ? "\ufeff" : "");
    first = false;
    return switch (format) {
      case TABLE -> new TableRowWriter(columns, out);
      case CSV -> new CsvRowWriter(columns, forSpreadsheet, out);
      case JSON -> new JsonRowWriter(columns, out);
    };
  }
}
