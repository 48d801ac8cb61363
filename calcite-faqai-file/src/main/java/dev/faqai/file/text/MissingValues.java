// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The words by which spreadsheets, R, pandas and databases mark a missing value. */
final class MissingValues {
  /** Among numbers or dates these can mean nothing else, in any letter case. */
  private static final Set<String> AMONG_VALUES =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "\\n", "-", ".");

  /** Among text only these are taken so: None and Nan can be meant as they stand. */
  private static final List<String> AMONG_TEXT =
      List.of("NA", "N/A", "n/a", "#N/A", "NULL", "null", "\\N");

  private static final Pattern TWO_LETTER_CODE = Pattern.compile("(?!NA)[A-Z]{2}");

  private MissingValues() {}

  static boolean isMissingAmongValues(String text) {
    return AMONG_VALUES.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Returns those of a text column's distinct values that mean NULL. */
  static Set<String> amongText(List<String> distinct) {
    Set<String> words = new TreeSet<>();
    distinct.stream().filter(AMONG_TEXT::contains).forEach(words::add);
    // Beside EU or ZA, NA is North America or Namibia.
    if (words.contains("NA") && distinct.stream().anyMatch(TWO_LETTER_CODE.asMatchPredicate())) {
      words.remove("NA");
    }
    return words;
  }
}
