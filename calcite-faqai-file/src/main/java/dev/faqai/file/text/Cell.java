// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import com.google.common.base.CharMatcher;

/** A window on the characters of one cell, reused for every cell so that none allocates. */
final class Cell {
  char[] chars = new char[0];

  /** The bounds without surrounding space. */
  int start;

  int end;

  /** The bounds as text, which include the space that stands inside quotes. */
  int textStart;

  int textEnd;

  /** Whether the format marks the cell as a string, as JSON does: it is then not a number. */
  boolean declaredString;

  long line;

  static Cell of(String text) {
    Cell cell = new Cell();
    cell.set(text.toCharArray(), 0, text.length(), false);
    return cell;
  }

  void set(char[] source, int from, int to, boolean quoted) {
    int first = from;
    int last = to;
    while (first < last && isSpace(source[first])) {
      first++;
    }
    while (first < last && isSpace(source[last - 1])) {
      last--;
    }
    chars = source;
    start = first;
    end = last;
    textStart = quoted ? from : first;
    textEnd = quoted ? to : last;
  }

  int length() {
    return end - start;
  }

  /** NUL counts, as exports of fixed width pad with it. */
  static boolean isSpace(char c) {
    return c <= ' ' ? c == 0 || Character.isWhitespace(c) : c == '\u00a0' || c == '\ufeff';
  }

  /** Returns the start of a text in quotes, short enough for a one-line message. */
  static String excerpt(String text) {
    String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
    return "'" + CharMatcher.javaIsoControl().replaceFrom(shown, ' ') + "'";
  }

  @Override
  public String toString() {
    return new String(chars, start, length());
  }
}
