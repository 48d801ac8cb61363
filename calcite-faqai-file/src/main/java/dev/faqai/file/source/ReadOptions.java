// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import java.nio.charset.Charset;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * What the user has settled about text files. Whatever is null or empty is detected.
 *
 * @param quotes whether a quote can enclose a cell, or is a character like any other
 * @param skip the number of lines above the header
 * @param header whether the first row holds the column names
 * @param nulls the only words, besides the empty cell, that stand for a missing value
 * @param textColumns the columns that stay text whatever they hold
 */
@API(status = API.Status.INTERNAL)
public record ReadOptions(
    @Nullable Charset encoding,
    @Nullable Character delimiter,
    boolean quotes,
    @Nullable Integer skip,
    @Nullable Boolean header,
    @Nullable DecimalMark decimal,
    @Nullable DateOrder dateOrder,
    List<String> nulls,
    List<String> textColumns) {

  public static final ReadOptions DETECT =
      new ReadOptions(null, null, true, null, null, null, null, List.of(), List.of());

  /** What stands between the whole part of a number and its fraction. */
  public enum DecimalMark {
    POINT,
    COMMA
  }

  /** The order of day, month and year in a date such as 03/04/25. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  public ReadOptions {
    if (skip != null && skip < 0) {
      throw new IllegalArgumentException("The number of lines to skip cannot be " + skip + ".");
    }
    nulls = List.copyOf(nulls);
    textColumns = List.copyOf(textColumns);
  }

  /** Reads a delimiter as users give it: one character, or "tab". */
  public static char parseDelimiter(String text) {
    if (text.equalsIgnoreCase("tab") || text.equals("\\t")) {
      return '\t';
    }
    if (text.length() != 1 || "\"\r\n".contains(text)) {
      throw new IllegalArgumentException(
          "A delimiter is \"tab\" or one character other than a quote, not '" + text + "'.");
    }
    return text.charAt(0);
  }

  /** Finds a character set by its name. */
  public static Charset parseEncoding(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "There is no encoding '" + name + "'. Try UTF-8, windows-1251, Shift_JIS or GBK.", e);
    }
  }
}
