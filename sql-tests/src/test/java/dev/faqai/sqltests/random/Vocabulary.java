// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * Which generated queries a host runs. AUTO takes few joins from a database, so the narrower
 * vocabularies keep to joins of two tables that it takes, or nearly does.
 */
enum Vocabulary {
  ALL(List.of(SqlTypeName.values()), false),
  EXACT_VALUES(exactTypes(), false),
  EXACT_INEQUALITIES(exactTypes(), true),
  INTEGER_INEQUALITIES(SqlTypeName.INT_TYPES, true);

  /** Keys, and the operators and aggregates that each database defines in its own way. */
  private static final Pattern NOT_PLAIN =
      Pattern.compile(
          " (=|<>|/|IN) |DISTINCT"
              + " FROM|\\b(AVG|MOD|VAR|BIT|ARG|ANY_|SUM_|EVERY|SOME|TIMESTAMPDIFF)");

  private final Pattern otherColumns;
  private final boolean isPlain;

  Vocabulary(Collection<SqlTypeName> types, boolean isPlain) {
    this.otherColumns =
        Pattern.compile(
            Stream.of(Column.values())
                .filter(c -> !Host.COLUMNS.contains(c) || !types.contains(c.field().type()))
                .map(Column::toString)
                .collect(joining("|", "\\b(", ")\\b")));
    this.isPlain = isPlain;
  }

  private static List<SqlTypeName> exactTypes() {
    return Stream.concat(SqlTypeName.EXACT_TYPES.stream(), Stream.of(SqlTypeName.DATE)).toList();
  }

  boolean admits(Query query) {
    String sql = query.text(Sql.Dialect.CALCITE);
    return (this == ALL || query.tables() == 2)
        && !otherColumns.matcher(sql).find()
        && !(isPlain && NOT_PLAIN.matcher(sql).find());
  }
}
