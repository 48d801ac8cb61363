// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.result;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.jline.utils.WCWidth;

/** An aligned table. The first rows set the widths, and a longer value is never cut. */
final class TableRowWriter implements RowWriter {
  private static final int MEASURED_ROWS = 10_000;

  /** One long text should not pad every other row to its length. */
  private static final int WIDEST_PADDING = 80;

  private final List<ResultColumn> columns;
  private final Writer out;
  private final List<String[]> waiting = new ArrayList<>();
  private final int[] widths;
  private boolean started;

  TableRowWriter(List<ResultColumn> columns, Writer out) {
    this.columns = columns;
    this.out = out;
    this.widths = new int[columns.size()];
    waiting.add(columns.stream().map(column -> visible(column.label())).toArray(String[]::new));
  }

  @Override
  public void write(@Nullable String[] row) throws IOException {
    if (row.length == 1
        && columns.get(0).label().equals("PLAN")
        && row[0] != null
        && row[0].lines().count() > 1) {
      // The answer to EXPLAIN PLAN is one value of many lines.
      for (String step : row[0].lines().toList()) {
        write(new String[] {step});
      }
      return;
    }
    String[] cells = new String[row.length];
    Arrays.setAll(cells, i -> visible(Objects.requireNonNullElse(row[i], "NULL")));
    if (started) {
      writeLine(cells);
      return;
    }
    waiting.add(cells);
    if (waiting.size() > MEASURED_ROWS) {
      start();
    }
  }

  @Override
  public void finish() throws IOException {
    if (!started) {
      start();
    }
  }

  private void start() throws IOException {
    started = true;
    for (String[] cells : waiting) {
      Arrays.setAll(widths, i -> Math.max(widths[i], Math.min(WIDEST_PADDING, width(cells[i]))));
    }
    writeLine(waiting.get(0));
    out.write(
        Arrays.stream(widths).mapToObj("-"::repeat).collect(Collectors.joining("-+-", "", "\n")));
    for (String[] cells : waiting.subList(1, waiting.size())) {
      writeLine(cells);
    }
    waiting.clear();
  }

  private void writeLine(String[] cells) throws IOException {
    for (int i = 0; i < cells.length; i++) {
      String padding = " ".repeat(Math.max(0, widths[i] - width(cells[i])));
      boolean last = i == cells.length - 1;
      out.write(
          columns.get(i).isNumber() ? padding + cells[i] : last ? cells[i] : cells[i] + padding);
      out.write(last ? "\n" : " | ");
    }
  }

  /** Returns the columns that the text takes on a terminal: two for a Chinese character. */
  private static int width(String text) {
    return text.codePoints().map(WCWidth::wcwidth).sum();
  }

  /** Spells out control characters, so that data can neither break a row nor steer the terminal. */
  private static String visible(String text) {
    if (CharMatcher.javaIsoControl().matchesNoneOf(text)) {
      return text;
    }
    return text.codePoints()
        .mapToObj(
            c ->
                switch (c) {
                  case '\n' -> "\\n";
                  case '\r' -> "\\r";
                  case '\t' -> "\\t";
                  default ->
                      Character.isISOControl(c)
                          ? String.format(Locale.ROOT, "\\x%02x", c)
                          : Character.toString(c);
                })
        .collect(Collectors.joining());
  }
}
