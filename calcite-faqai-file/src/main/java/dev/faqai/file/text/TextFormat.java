// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.file.source.FileException;
import dev.faqai.file.source.TableSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/** A way to split a text file into rows of cells. */
interface TextFormat {
  /** The most characters in one row. It stops a stray quote from swallowing a huge file. */
  int MAX_ROW_LENGTH = 4_000_000;

  /** Passes the whole file to the sink. */
  void scan(Sink sink) throws IOException;

  /** Returns the character between cells; a comma if the format has no choice of one. */
  char delimiter();

  /** Receives the cells of a file in order. A cell that is left out is NULL. */
  interface Sink {
    /** Adds a column after the others. */
    void addColumn(String name);

    void addCell(int column, Cell cell);

    void endRow();

    /** Reports a guess that the user should know of. */
    void note(String note);
  }

  static FileException rowTooLong(Path file, long line) {
    String remedy = " characters. Look for a quote that is never closed.";
    return new FileException(
        file, line, "the row is longer than " + limit(MAX_ROW_LENGTH) + remedy);
  }

  static FileException tooManyColumns(Path file, long line) {
    String limit = limit(TableSource.MAX_COLUMNS);
    return new FileException(
        file, line, "there are more columns than " + limit + ". Export fewer columns.");
  }

  private static String limit(int most) {
    return String.format(Locale.ROOT, "the limit of %,d", most);
  }
}
