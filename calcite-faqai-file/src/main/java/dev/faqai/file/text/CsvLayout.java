// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.file.source.FileException;
import dev.faqai.file.source.ReadOptions;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Where the table stands in a delimited file, as its first rows show.
 *
 * @param skip the number of lines above the table
 * @param header whether the table's first row holds its names
 * @param names the name of each column, empty where it has none
 * @param notes the guesses that the user should know of
 */
record CsvLayout(
    CsvRows.Dialect dialect, int skip, boolean header, List<String> names, List<String> notes) {

  private static final int SAMPLE_ROWS = 100;
  private static final int LONGEST_PREAMBLE = 10;
  private static final int SAMPLE_CHARACTERS = 1 << 16;

  /** Ties go to the earlier one: a comma is the likeliest to stand inside a cell. */
  private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');

  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([^\"\r\n])\"?[\r\n]");
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");

  private record Row(long line, List<String> cells, int filledWidth) {
    /** Counts the numbers and dates, but not years, which often name columns. */
    long values() {
      return cells.stream()
          .filter(cell -> !YEAR.matcher(cell).matches() && ColumnLoader.isValue(cell))
          .count();
    }

    boolean isAllNames(int width) {
      return filledWidth == width
          && values() == 0
          && cells.subList(0, width).stream().noneMatch(MissingValues::isMissingAmongValues)
          && cells.stream().noneMatch(YEAR.asMatchPredicate());
    }

    boolean looksLikeData() {
      return 2 * values() >= filledWidth;
    }
  }

  /** The first rows as one delimiter splits them, and the error that ended them, if any. */
  private record Sample(CsvRows.Dialect dialect, List<Row> rows, @Nullable FileException failure) {
    /** Returns the commonest width, and of two as common the first above one. */
    int usualWidth() {
      Map<Integer, Integer> counts = new LinkedHashMap<>();
      rows.forEach(row -> counts.merge(row.cells.size(), 1, Integer::sum));
      int usual = 1;
      for (Map.Entry<Integer, Integer> entry : counts.entrySet()) {
        int lead = entry.getValue() - counts.getOrDefault(usual, 0);
        if (lead > 0 || (lead == 0 && usual == 1)) {
          usual = entry.getKey();
        }
      }
      return usual;
    }

    List<Row> rowsOfWidth(int width) {
      return rows.stream().filter(row -> row.cells.size() == width).toList();
    }

    /** Returns how many columns the rows of the usual width fill. */
    int filledWidth() {
      return rowsOfWidth(usualWidth()).stream().mapToInt(Row::filledWidth).max().orElse(1);
    }

    /** Returns the share of rows that this delimiter splits alike. */
    double score() {
      int usual = usualWidth();
      if (usual == 1) {
        return 0;
      }
      List<Row> alike = rowsOfWidth(usual);
      // A name above 1,5 and 2,5 is one column with decimal commas.
      if (rows.get(0).cells.size() == 1 && usual == 2 && alike.get(0).values() == 2) {
        return 0;
      }
      return (double) alike.size() / rows.size();
    }

    /** Returns the first row that spans the table, which a title does not. */
    Row header() {
      int filled = filledWidth();
      int first = 0;
      while (rows.get(first).filledWidth < filled) {
        first++;
      }
      // Above a narrow table a preamble can span it too. It has values or a blank line below it.
      for (int i = first + 1; i < Math.min(LONGEST_PREAMBLE, rows.size() - 1); i++) {
        boolean apart = rows.get(first).values() > 0 || rows.get(i).line > rows.get(i - 1).line + 1;
        if (apart && rows.get(i).isAllNames(filled) && rows.get(i + 1).values() > 0) {
          return rows.get(i);
        }
      }
      // Data right below a short row means that the header lacks a name, not that it is a title.
      boolean shortHeader =
          first > 0 && rows.get(first).values() > 0 && rows.get(first - 1).filledWidth > 1;
      return rows.get(shortHeader ? first - 1 : first);
    }
  }

  static CsvLayout detect(TextFile file, ReadOptions options) throws IOException {
    String head = head(file);
    Matcher hint = EXCEL_HINT.matcher(head);
    boolean hinted = hint.lookingAt();
    int skip = Objects.requireNonNullElse(options.skip(), hinted ? 1 : 0);
    List<Character> delimiters =
        options.delimiter() != null
            ? List.of(options.delimiter())
            : hinted ? List.of(hint.group(1).charAt(0)) : DELIMITERS;
    List<Sample> samples = new ArrayList<>();
    for (char delimiter : delimiters) {
      boolean padded =
          head.contains(delimiter + " \"")
              || head.contains("\" " + delimiter)
              || head.lines().limit(1).anyMatch(line -> line.contains(delimiter + " "));
      samples.add(sample(file, new CsvRows.Dialect(delimiter, options.quotes(), padded), skip));
    }
    Sample sample = best(samples);
    if (sample.rows.isEmpty()) {
      throw sample.failure != null
          ? sample.failure
          : new FileException(
              file.path(), "the file is empty. It needs at least a row of column names.");
    }
    Row top = options.skip() != null ? sample.rows.get(0) : sample.header();
    List<String> notes = new ArrayList<>();
    if (top.line != sample.rows.get(0).line) {
      notes.add(
          "the table seems to start on line "
              + top.line
              + ", and the lines above it are left out. --skip overrides this.");
    }
    if (options.header() == null && top.looksLikeData()) {
      throw new FileException(
          file.path(),
          top.line,
          "the first row looks like data, not column names. Say which with --no-header or"
              + " --header, or find the names with --skip.");
    }
    if (options.header() == null && top.values() > 0) {
      notes.add(
          "line " + top.line + " is taken as the column names. If it is data, use --no-header.");
    }
    boolean header = !Boolean.FALSE.equals(options.header());
    int width = Math.max(top.filledWidth, Math.min(top.cells.size(), sample.filledWidth()));
    List<String> names =
        header ? top.cells.subList(0, width) : Collections.nCopies(top.cells.size(), "");
    return new CsvLayout(sample.dialect, (int) top.line - 1, header, names, notes);
  }

  private static Sample best(List<Sample> samples) {
    Sample best = Collections.max(samples, Comparator.comparingDouble(Sample::score));
    if (best.score() > 0) {
      return best;
    }
    // No delimiter splits most rows: either the first row shows one, or there is one column.
    return Collections.max(
        samples,
        Comparator.comparingInt(
            sample ->
                !sample.rows.isEmpty()
                    ? sample.rows.get(0).cells.size()
                    : sample.failure != null ? 2 : 0));
  }

  private static Sample sample(TextFile file, CsvRows.Dialect dialect, int skip)
      throws IOException {
    List<Row> rows = new ArrayList<>();
    try (CsvRows cursor = new CsvRows(file, dialect, skip)) {
      while (rows.size() < SAMPLE_ROWS && cursor.next()) {
        rows.add(new Row(cursor.line(), cursor.cells(), cursor.filledWidth()));
      }
    } catch (FileException e) {
      return new Sample(dialect, rows, e);
    }
    return new Sample(dialect, rows, null);
  }

  private static String head(TextFile file) throws IOException {
    try (Reader reader = file.open()) {
      char[] head = new char[SAMPLE_CHARACTERS];
      return new String(head, 0, Math.max(0, reader.read(head)));
    }
  }
}
