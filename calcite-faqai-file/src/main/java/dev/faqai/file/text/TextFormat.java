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
    return new FileException(
        file,
        line,
        String.format(
            Locale.ROOT,
            "the row is longer than the limit of %,d characters. Look for a quote that is never"
                + " closed.",
            MAX_ROW_LENGTH));
  }

  static FileException tooManyColumns(Path file, long line) {
    return new FileException(
        file,
        line,
        String.format(
            Locale.ROOT,
            "there are more columns than the limit of %,d. Export fewer columns.",
            TableSource.MAX_COLUMNS));
  }
}
