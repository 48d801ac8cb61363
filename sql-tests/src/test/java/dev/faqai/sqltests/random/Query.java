// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.support.Database;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A generated query.
 *
 * @param tables how many tables it joins at most, which bounds the size of its data
 * @param postgres whether it is written for PostgreSQL's functions, whose LEAST skips NULLs
 * @param omitted the pieces that the shrinker has removed
 */
record Query(Form form, int tables, boolean postgres, Sql sql, List<Sql> omitted) {
  /** The shapes of query. */
  enum Form {
    INNER_JOIN,
    OUTER_JOIN,
    EQUI_JOIN,
    DISTINCT,
    ROWS,
    SEVERAL,
    SCALAR,
    LATERAL,
    EXISTS,
    QUANTIFIED;

    boolean isCorrelated() {
      return compareTo(SCALAR) >= 0;
    }
  }

  Sql.Output write(Sql.Dialect dialect) {
    Sql.Output output = new Sql.Output(dialect, omitted);
    sql.writeTo(output);
    return output;
  }

  String text(Sql.Dialect dialect) {
    return write(dialect).text.toString();
  }

  /** Returns whether the text holds a word, such as a table's or a column's name. */
  boolean mentions(String word) {
    return Pattern.compile("\\b" + word + "\\b").matcher(text(Sql.Dialect.CALCITE)).find();
  }

  /** Adds the library of functions that the query is written for. */
  Database withItsFunctions(Database settings) {
    return postgres ? settings.with("fun", "standard,postgresql") : settings;
  }

  Query without(Sql piece) {
    return new Query(
        form, tables, postgres, sql, Stream.concat(omitted.stream(), Stream.of(piece)).toList());
  }
}
