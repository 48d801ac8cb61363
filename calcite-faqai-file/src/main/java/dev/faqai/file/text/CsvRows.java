// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import com.google.common.base.Throwables;
import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import dev.faqai.file.source.FileException;
import dev.faqai.file.source.TableSource;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A cursor over the rows of a delimited file that are not blank, held in one reused buffer. */
final class CsvRows extends CsvCallbackHandler<CsvRows> implements Closeable {
  /** Unicode keeps this code out of all text. */
  private static final char NOT_A_CHARACTER = '\uffff';

  private final Path path;
  private final Reader reader;
  private final Iterator<CsvRows> records;
  private char[] chars = new char[256];
  private int[] bounds = new int[16];
  private boolean[] quoted = new boolean[16];
  private int width;
  private long line;

  /**
   * How a line is split.
   *
   * @param padded whether spaces may stand around quotes, which takes a slower parser
   */
  record Dialect(char delimiter, boolean quotes, boolean padded) {}

  /** Opens the file below its first {@code skip} lines. */
  CsvRows(TextFile file, Dialect dialect, int skip) throws IOException {
    path = file.path();
    reader = file.open();
    CsvReader<CsvRows> csv =
        CsvReader.builder()
            .fieldSeparator(dialect.delimiter)
            .quoteCharacter(dialect.quotes ? '"' : NOT_A_CHARACTER)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .allowUnclosedQuote(false)
            .trimWhitespacesAroundQuotes(dialect.padded)
            .maxBufferSize(TextFormat.MAX_ROW_LENGTH + (1 << 14))
            .build(this, reader);
    try {
      csv.skipLines(skip);
    } catch (RuntimeException e) {
      reader.close();
      throwIfIo(e);
      throw new FileException(path, "cannot skip " + skip + " lines. Check --skip.", e);
    }
    records = csv.iterator();
  }

  /** Moves to the next row; returns false at the end. */
  boolean next() throws IOException {
    try {
      if (!records.hasNext()) {
        return false;
      }
      records.next();
      return true;
    } catch (CsvParseException | UncheckedIOException e) {
      throwIfIo(e);
      Throwable cause = Throwables.getRootCause(e);
      if (cause instanceof FileException ours) {
        throw ours;
      }
      if (String.valueOf(cause.getMessage()).contains("buffer size")) {
        throw TextFormat.rowTooLong(path, line);
      }
      throw new FileException(
          path,
          line,
          "a quote is never closed, or text follows a closing quote. Inside a quoted cell, write a"
              + " quote twice; if cells are never quoted, use --no-quotes.");
    }
  }

  private static void throwIfIo(RuntimeException failure) throws IOException {
    if (Throwables.getRootCause(failure) instanceof IOException cause) {
      throw cause;
    }
  }

  long line() {
    return line;
  }

  int width() {
    return width;
  }

  /** Returns the number of cells up to the last that is not empty. */
  int filledWidth() {
    int end = bounds[width];
    while (end > 0 && Cell.isSpace(chars[end - 1])) {
      end--;
    }
    int filled = width;
    while (filled > 0 && bounds[filled - 1] >= end) {
      filled--;
    }
    return filled;
  }

  /** Points the cell at one column of this row. */
  void read(int column, Cell cell) {
    cell.set(chars, bounds[column], bounds[column + 1], quoted[column]);
    cell.line = line;
  }

  /** Returns a copy of this row's cells. */
  List<String> cells() {
    Cell cell = new Cell();
    List<String> cells = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      read(column, cell);
      cells.add(cell.toString());
    }
    return cells;
  }

  @Override
  protected void beginRecord(long startingLine) {
    line = startingLine;
    width = 0;
  }

  @Override
  protected void addField(char[] source, int offset, int length, boolean inQuotes) {
    int start = bounds[width];
    if (start + length > chars.length || width + 1 == bounds.length) {
      grow(start + length);
    }
    System.arraycopy(source, offset, chars, start, length);
    quoted[width] = inQuotes;
    bounds[++width] = start + length;
  }

  private void grow(int length) {
    if (length > TextFormat.MAX_ROW_LENGTH) {
      throw TextFormat.rowTooLong(path, line);
    }
    if (width == TableSource.MAX_COLUMNS) {
      throw TextFormat.tooManyColumns(path, line);
    }
    if (length > chars.length) {
      chars = Arrays.copyOf(chars, Math.min(2 * length, TextFormat.MAX_ROW_LENGTH));
    }
    if (width + 1 == bounds.length) {
      bounds = Arrays.copyOf(bounds, Math.min(2 * width, TableSource.MAX_COLUMNS) + 1);
      quoted = Arrays.copyOf(quoted, bounds.length);
    }
  }

  @Override
  protected @Nullable CsvRows buildRecord() {
    return filledWidth() == 0 ? null : this;
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return width;
  }

  @Override
  protected void setComment(char[] source, int offset, int length) {
    throw new AssertionError("comments are not enabled");
  }

  @Override
  protected void setEmpty() {
    width = 0;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
