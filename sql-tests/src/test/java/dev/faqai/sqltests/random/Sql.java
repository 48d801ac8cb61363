// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A piece of SQL that can be written in each dialect, and whose optional parts can be left out. */
sealed interface Sql {
  /** The ways to write a query. */
  enum Dialect {
    CALCITE,
    DUCKDB,
    /** For Calcite, but listing the keys and the aggregates' arguments for each joined row. */
    LISTING
  }

  /** Fills {@code $1} to {@code $9} with pieces, or with the text of other objects. */
  static Sql of(String template, Object... arguments) {
    List<Sql> parts = new ArrayList<>();
    int from = 0;
    for (int at = template.indexOf('$'); at >= 0; at = template.indexOf('$', from)) {
      parts.add(new Text(template.substring(from, at)));
      Object argument = arguments[template.charAt(at + 1) - '1'];
      parts.add(argument instanceof Sql sql ? sql : new Text(argument.toString()));
      from = at + 2;
    }
    parts.add(new Text(template.substring(from)));
    return new Sequence(parts);
  }

  /** Like {@link #of}, with a template for DuckDB that keeps Calcite's meaning. */
  static Sql translated(String calcite, String duckDb, Object... arguments) {
    return new Variant(Dialect.DUCKDB, of(duckDb, arguments), of(calcite, arguments));
  }

  static Sql list(String separator, List<Sql> items) {
    return new Items("", separator, items);
  }

  /** Returns a list that opens with a keyword, and that vanishes with its last item. */
  static Sql clause(String keyword, String separator, List<Sql> items) {
    return new Items(keyword, separator, items);
  }

  void writeTo(Output output);

  /** Fixed text. */
  record Text(String text) implements Sql {
    @Override
    public void writeTo(Output output) {
      output.text.append(text);
    }
  }

  /** Pieces one after another. */
  record Sequence(List<Sql> parts) implements Sql {
    @Override
    public void writeTo(Output output) {
      parts.forEach(part -> part.writeTo(output));
    }
  }

  /** A piece that one dialect writes in its own way. */
  record Variant(Dialect dialect, Sql special, Sql usual) implements Sql {
    @Override
    public void writeTo(Output output) {
      (output.dialect == dialect ? special : usual).writeTo(output);
    }
  }

  /** A {@code ?} that takes a value of the given column. */
  record Parameter(Column column) implements Sql {
    @Override
    public void writeTo(Output output) {
      output.text.append("CAST(? AS ").append(column.field().typeText()).append(')');
      output.parameters.add(column);
    }
  }

  /** Pieces that the shrinker may leave out. One that stands in two lists leaves both. */
  record Items(String keyword, String separator, List<Sql> items) implements Sql {
    @Override
    public void writeTo(Output output) {
      String before = keyword;
      for (Sql item : items) {
        if (!output.omitted.contains(item)) {
          output.text.append(before);
          output.optional.add(item);
          item.writeTo(output);
          before = separator;
        }
      }
    }
  }

  /** The text of a query, its parameters in order, and the pieces that it could do without. */
  final class Output {
    final StringBuilder text = new StringBuilder();
    final List<Column> parameters = new ArrayList<>();
    final List<Sql> optional = new ArrayList<>();
    private final Dialect dialect;
    private final Set<Sql> omitted = Sets.newIdentityHashSet();

    Output(Dialect dialect, List<Sql> omitted) {
      this.dialect = dialect;
      this.omitted.addAll(omitted);
    }
  }
}
