// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.file.source.FileException;
import dev.faqai.file.source.ReadOptions;
import java.io.IOException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Delimited text, in which every row must have the columns of the first. */
final class CsvFormat implements TextFormat {
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum|summe|gesamt):?");
  private static final int LONGEST_TOTAL = "grand totals:".length();

  private final TextFile file;
  private final CsvLayout layout;

  CsvFormat(TextFile file, ReadOptions options) throws IOException {
    this.file = file;
    this.layout = CsvLayout.detect(file, options);
  }

  @Override
  public char delimiter() {
    return layout.dialect().delimiter();
  }

  @Override
  public void scan(Sink sink) throws IOException {
    layout.notes().forEach(sink::note);
    layout.names().forEach(sink::addColumn);
    Cell cell = new Cell();
    // Only at the end is it known which row was the last, so each row's label is kept.
    char[] label = new char[LONGEST_TOTAL];
    int labelLength = 0;
    try (CsvRows rows = new CsvRows(file, layout.dialect(), layout.skip())) {
      if (layout.header()) {
        rows.next();
      }
      while (rows.next()) {
        addRow(rows, cell, sink);
        rows.read(0, cell);
        labelLength = cell.length() <= LONGEST_TOTAL ? cell.length() : 0;
        System.arraycopy(cell.chars, cell.start, label, 0, labelLength);
      }
    }
    if (TOTAL.matcher(new String(label, 0, labelLength)).matches()) {
      sink.note(
          "line "
              + cell.line
              + " looks like a row of totals, but is read as data. Delete it, or leave it out with"
              + " WHERE.");
    }
  }

  private void addRow(CsvRows rows, Cell cell, Sink sink) {
    int width = layout.names().size();
    if (rows.width() != width && (rows.width() < width || rows.filledWidth() > width)) {
      throw badRow(rows, width);
    }
    for (int column = 0; column < width; column++) {
      rows.read(column, cell);
      if (cell.length() > 0) {
        sink.addCell(column, cell);
      }
    }
    sink.endRow();
  }

  private FileException badRow(CsvRows rows, int width) {
    String delimiter = delimiter() == '\t' ? "a tab" : "'" + delimiter() + "'";
    String remedy =
        rows.width() > width
            ? "Put quotes around a cell that contains " + delimiter
            : "Complete the row or delete it";
    return new FileException(
        file.path(),
        rows.line(),
        String.format(
            Locale.ROOT,
            "the row %s has %d cell%s, but line %d has %d. %s, or set --delimiter or --skip.",
            Cell.excerpt(String.join(String.valueOf(delimiter()), rows.cells())),
            rows.width(),
            rows.width() == 1 ? "" : "s",
            layout.skip() + 1,
            width,
            remedy));
  }
}
