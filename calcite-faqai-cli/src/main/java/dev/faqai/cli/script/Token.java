// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.script;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A word, a quoted name, a string or one other character of SQL, and where it starts. */
record Token(String text, int start) {
  private static final Pattern PIECE =
      Pattern.compile(
          "(?s)(?<skip>\\s+|(?:--|//)[^\r\n"
              + "]*|/\\*(?!\\+).*?(?:\\*/|\\z))"
              + "|[eE]'(?:[^'\\\\]++|\\\\.|'')*+'?|'(?:[^']++|'')*+'?|\"(?:[^\"]++|\"\")*+\"?|/\\*.*?(?:\\*/|\\z)|[\\p{L}\\p{N}_$]+|.");

  /** Splits SQL, valid or not, leaving out space and comments but not hints. */
  static List<Token> split(String sql) {
    List<Token> tokens = new ArrayList<>();
    for (Matcher piece = PIECE.matcher(sql); piece.find(); ) {
      if (piece.start("skip") < 0) {
        tokens.add(new Token(piece.group(), piece.start()));
      }
    }
    return tokens;
  }

  int end() {
    return start + text.length();
  }

  boolean is(String... words) {
    return Arrays.stream(words).anyMatch(text::equalsIgnoreCase);
  }

  /** Returns the text as a name, without its quotes. */
  String name() {
    return text.length() > 1 && text.startsWith("\"")
        ? text.substring(1, text.length() - 1).replace("\"\"", "\"")
        : text;
  }
}
