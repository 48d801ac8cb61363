// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Makes FROM and WHERE clauses. */
final class Joins {
  private final Dice dice;
  private final Terms terms;
  private final Conditions conditions;

  private char nextAlias = 'a';

  /** Joined tables, and the conjuncts that belong in their WHERE clause. */
  record From(List<Source> sources, Sql tables, List<Sql> conjuncts) {
    Sql clauses() {
      return Sql.of("FROM $1$2", tables, Sql.clause(" WHERE ", " AND ", conjuncts));
    }

    From where(List<Sql> more) {
      return new From(sources, tables, Stream.concat(conjuncts.stream(), more.stream()).toList());
    }
  }

  Joins(Dice dice, Terms terms, Conditions conditions) {
    this.dice = dice;
    this.terms = terms;
    this.conditions = conditions;
  }

  /** Joins tables by inequalities, with an outer join at the top if asked. */
  From join(int tables, boolean outer) {
    // More conjuncts on more tables would leave most joins empty.
    int conjuncts = tables == 2 ? dice.oneOf(1, 2, 3) : dice.oneOf(1, 1, tables == 3 ? 3 : 2);
    From from = tree(tables, outer, !outer && dice.percent(35), conjuncts);
    List<Source> sources = from.sources();
    List<Sql> more = new ArrayList<>();
    if (sources.size() > 1 && dice.percent(tables > 2 || outer ? 25 : 0)) {
      more.add(conditions.link(sources.subList(0, 1), sources.subList(1, sources.size())));
    }
    if (dice.percent(15)) {
      more.add(terms.test(dice.pick(sources)));
    }
    if (outer && dice.percent(8)) {
      more.add(Sql.of("$1 IS NULL", dice.pick(sources).column(Column.ID)));
    }
    return from.where(more);
  }

  private From tree(int tables, boolean outer, boolean commas, int conjuncts) {
    if (tables == 1) {
      Source source = source();
      return new From(List.of(source), source.definition(), List.of());
    }
    int rightTables = commas || dice.percent(75) ? 1 : dice.between(1, tables - 1);
    // An outer join lies at the top, or below an inner join to a dimension.
    boolean isOuter = outer && (tables - rightTables == 1 || dice.percent(65));
    boolean outerBelow = outer && (!isOuter || dice.percent(35));
    From left = branch(tables - rightTables, outerBelow, commas, conjuncts);
    From right = branch(rightTables, outer && dice.percent(35), commas, conjuncts);
    List<Source> sources =
        Stream.concat(left.sources().stream(), right.sources().stream()).toList();
    List<Sql> on =
        tables > 2 && dice.percent(25)
            ? List.of(conditions.equality(dice.pick(left.sources()), dice.pick(right.sources())))
            : conditions.linking(left.sources(), right.sources(), conjuncts);
    if (commas) {
      return new From(sources, Sql.of("$1, $2", left.tables(), right.tables()), left.conjuncts())
          .where(on);
    }
    Sql joined =
        Sql.of(
            right.sources().size() > 1 ? "$1 $2JOIN ($3) ON $4" : "$1 $2JOIN $3 ON $4",
            left.tables(),
            isOuter ? dice.oneOf("LEFT ", "LEFT ", "LEFT ", "RIGHT ", "FULL ") : "",
            right.tables(),
            Sql.list(" AND ", on));
    return new From(sources, joined, List.of());
  }

  /** Returns a join, now and then behind a projection that computes a column from its tables. */
  private From branch(int tables, boolean outer, boolean commas, int conjuncts) {
    From from = tree(tables, outer, commas, conjuncts);
    if (tables == 1 || dice.percent(85)) {
      return from;
    }
    Source kept = dice.pick(from.sources());
    if (kept.hasComputedColumn()) {
      return from;
    }
    Sql z =
        Sql.of(
            dice.oneOf("$1 + $2", "$1 - $2", "$2"),
            kept.column(Column.X),
            dice.pick(from.sources()).column(Column.Y));
    Source derived = derived(kept, z, from.clauses());
    return new From(List.of(derived), derived.definition(), List.of());
  }

  /** Joins tables by equalities alone, in a chain that may close into a cycle. */
  From equiJoin(int tables) {
    List<Source> sources = dice.several(tables, tables, this::source);
    List<Sql> equalities = new ArrayList<>();
    int edges = tables > 2 && dice.percent(60) ? tables : tables - 1;
    for (int i = 0; i < edges; i++) {
      equalities.add(
          Sql.of(
              "$1 = $2",
              sources.get(i).column(Column.K),
              sources.get((i + 1) % tables).column(Column.J)));
    }
    Sql list =
        sources.stream()
            .map(Source::definition)
            .reduce((x, y) -> Sql.of("$1, $2", x, y))
            .orElseThrow();
    return new From(sources, list, equalities);
  }

  /** Returns a table, or a query on one. Tables repeat, which makes self-joins. */
  Source source() {
    String alias = alias();
    Source table = new Source(alias, Sql.of("t$1 $2", dice.below(DataSet.TABLES), alias), false);
    if (dice.percent(88)) {
      return table;
    }
    Sql z = dice.percent(20) ? Sql.of("1") : terms.integerFunction(table);
    List<Sql> filters = dice.several(0, 1, () -> terms.test(table));
    return derived(table, z, new From(List.of(table), table.definition(), filters).clauses());
  }

  private Source derived(Source kept, Sql z, Sql clauses) {
    String alias = alias();
    return new Source(
        alias, Sql.of("(SELECT $1.*, $2 AS z $3) $4", kept.alias(), z, clauses, alias), true);
  }

  /** Returns a, b and c, then a3, a4 and so on, as later letters name columns. */
  String alias() {
    char letter = nextAlias++;
    return letter <= 'c' ? String.valueOf(letter) : "a" + (letter - 'a');
  }
}
