// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import java.util.Locale;

/** Writes names and values as standard SQL. */
final class SqlText {
  private SqlText() {}

  static String identifier(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  static String literal(Object value) {
    if (value instanceof String text) {
      return "'" + text.replace("'", "''") + "'";
    }
    String plain = value.toString().toUpperCase(Locale.ROOT);
    // Without an exponent the number would be a DECIMAL, whose digits are limited.
    return value instanceof Double && !plain.contains("E") ? plain + "E0" : plain;
  }
}
