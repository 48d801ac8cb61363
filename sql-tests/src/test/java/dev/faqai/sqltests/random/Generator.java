// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.random.Joins.From;
import dev.faqai.sqltests.random.Query.Form;
import dev.faqai.sqltests.random.Terms.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Makes one random query. */
final class Generator {
  private final Dice dice;
  private final Profile profile;
  private final boolean postgres;
  private final Terms terms;
  private final Conditions conditions;
  private final Aggregates aggregates;
  private final Joins joins;

  Generator(Dice dice, Profile profile) {
    this.dice = dice;
    this.profile = profile;
    this.postgres = profile.hasAllForms() && dice.percent(25);
    this.terms = new Terms(dice);
    this.conditions = new Conditions(dice, terms, profile, postgres);
    this.aggregates = new Aggregates(dice, terms, conditions, profile);
    this.joins = new Joins(dice, terms, conditions);
  }

  Query query() {
    Form form = dice.pick(profile.forms());
    int tables =
        form == Form.INNER_JOIN || form == Form.EQUI_JOIN
            ? dice.oneOf(2, 2, 2, 2, 3, 3, 3, 4, 4, 5)
            : dice.oneOf(2, 2, 2, 2, 2, 3, 3, form.isCorrelated() ? 3 : 4);
    Sql sql =
        switch (form) {
          case INNER_JOIN -> grouped(joins.join(tables, false));
          case OUTER_JOIN -> grouped(joins.join(tables, true));
          case EQUI_JOIN -> grouped(joins.equiJoin(tables));
          case DISTINCT -> select("SELECT DISTINCT", joins.join(tables, dice.percent(20)));
          case ROWS -> rows(joins.join(tables, false));
          case SEVERAL -> several(tables);
          case SCALAR, LATERAL, EXISTS, QUANTIFIED -> correlated(form, tables);
        };
    return new Query(form, tables, postgres, sql, List.of());
  }

  private Sql grouped(From from) {
    List<Source> sources = from.sources();
    List<Sql> keys = aggregates.keys(sources, dice.oneOf(0, 0, 1, 1, 1, 2, 2, 3));
    List<Sql> items = new ArrayList<>(keys);
    items.addAll(dice.several(1, 3, () -> aggregates.call(sources)));
    Sql groupBy = Sql.clause(" GROUP BY ", ", ", keys);
    List<Sql> having = List.of();
    if (profile.hasAllForms() && profile.data() != DataSet.Kind.EXTREME) {
      if (!keys.isEmpty() && dice.percent(15)) {
        groupBy = groupingSets(keys);
        items.addAll(dice.several(0, 1, () -> Sql.of("GROUPING($1)", keys.get(0))));
      }
      if (dice.percent(10)) {
        Sql column = dice.pick(sources).column(terms.wideInteger());
        having = List.of(Sql.of(dice.oneOf("COUNT(*) > 1", "SUM($1) > 0", "MIN($1) < 2"), column));
      }
    }
    return Sql.of(
        "SELECT $1 $2$3$4",
        Sql.list(", ", items),
        from.clauses(),
        new Sql.Variant(Sql.Dialect.LISTING, Sql.of(""), groupBy),
        Sql.clause(" HAVING ", "", having));
  }

  private Sql groupingSets(List<Sql> keys) {
    return Sql.of(
        keys.size() == 1
            ? " GROUP BY ROLLUP ($1)"
            : dice.oneOf(
                " GROUP BY ROLLUP ($1)",
                " GROUP BY CUBE ($1)",
                " GROUP BY GROUPING SETS (($1), ($2))",
                " GROUP BY GROUPING SETS ($1, ())"),
        Sql.list(", ", keys),
        keys.get(0));
  }

  private Sql select(String keyword, From from) {
    List<Sql> columns = aggregates.keys(from.sources(), dice.between(1, 3));
    return Sql.of("$1 $2 $3", keyword, Sql.list(", ", columns), from.clauses());
  }

  /** Which rows a LIMIT keeps is open, so the query counts them. */
  private Sql rows(From from) {
    return dice.percent(80)
        ? select("SELECT", from)
        : Sql.of(
            "SELECT COUNT(*) FROM (SELECT $1 $2 LIMIT $3) firsts",
            from.sources().get(0).column(Column.ID),
            from.clauses(),
            dice.oneOf(1, 7, 50));
  }

  /** Returns a statement with two aggregates over joins, or one whose result is joined again. */
  private Sql several(int tables) {
    Supplier<Sql> totals =
        () -> {
          From from = joins.join(tables, dice.percent(30));
          return Sql.of(
              "SELECT $1 AS g, COUNT(*) AS pairs, SUM($2) AS total $3 GROUP BY $1",
              dice.pick(from.sources()).column(dice.oneOf(Column.K, Column.ID)),
              dice.pick(from.sources()).column(Column.BIG),
              from.clauses());
        };
    return switch (dice.below(3)) {
      case 0 -> Sql.list(" UNION ALL ", List.of(totals.get(), totals.get()));
      case 1 ->
          Sql.of(
              "SELECT p.g, COUNT(*), SUM(q.total) FROM ($1) p JOIN ($2) q ON p.pairs $3 q.pairs"
                  + " GROUP BY p.g",
              totals.get(),
              totals.get(),
              terms.inequality());
      default ->
          Sql.of("SELECT q.s, p.pairs, p.total FROM ($1) p JOIN t0 q ON q.id = p.g", totals.get());
    };
  }

  private Sql correlated(Form form, int tables) {
    int outerTables = dice.between(1, tables - 1);
    From outer = joins.join(outerTables, false);
    Supplier<From> inner =
        () -> {
          From from = joins.join(tables - outerTables, false);
          return from.where(conditions.linking(outer.sources(), from.sources(), 2));
        };
    List<Sql> items = new ArrayList<>(aggregates.keys(outer.sources(), dice.between(1, 2)));
    if (form == Form.LATERAL) {
      return lateral(outer, inner.get(), items);
    }
    if (form == Form.SCALAR && dice.percent(70)) {
      items.addAll(dice.several(1, dice.oneOf(1, 1, 2), () -> scalar(inner.get())));
      return Sql.of("SELECT $1 $2", Sql.list(", ", items), outer.clauses());
    }
    Supplier<Sql> predicate = () -> predicate(form, dice.pick(outer.sources()), inner.get());
    int place = dice.below(10);
    if (place < 2) {
      items.add(predicate.get());
      return Sql.of("SELECT $1 $2", Sql.list(", ", items), outer.clauses());
    }
    List<Sql> conjuncts =
        place < 4
            ? List.of(Sql.of("($1 OR $2)", predicate.get(), terms.test(dice.pick(outer.sources()))))
            : dice.several(1, dice.oneOf(1, 1, 1, 2), predicate);
    From filtered = outer.where(conjuncts);
    return dice.percent(30) ? grouped(filtered) : select("SELECT", filtered);
  }

  private Sql scalar(From inner) {
    return Sql.of("(SELECT $1 $2)", aggregates.call(inner.sources()), inner.clauses());
  }

  private Sql lateral(From outer, From inner, List<Sql> items) {
    Sql key = dice.pick(inner.sources()).column(Column.K);
    items.addAll(List.of(Sql.of("l.v"), Sql.of("l.w")));
    Sql subquery =
        Sql.of(
            "SELECT $1 AS v, $2 AS w $3$4",
            aggregates.call(inner.sources()),
            aggregates.call(inner.sources()),
            inner.clauses(),
            Sql.clause(" GROUP BY ", "", dice.percent(25) ? List.of(key) : List.of()));
    Sql tables =
        Sql.of(
            dice.oneOf("$1, LATERAL ($2) l", "$1 LEFT JOIN LATERAL ($2) l ON TRUE"),
            outer.tables(),
            subquery);
    return Sql.of(
        "SELECT $1 $2",
        Sql.list(", ", items),
        new From(outer.sources(), tables, outer.conjuncts()).clauses());
  }

  private Sql predicate(Form form, Source outer, From inner) {
    if (form == Form.EXISTS) {
      return Sql.of("$1EXISTS (SELECT 1 $2)", dice.oneOf("", "NOT "), inner.clauses());
    }
    Family family =
        form == Form.SCALAR
            ? Family.INTEGER
            : dice.oneOf(Family.INTEGER, Family.INTEGER, Family.DATE, Family.STRING);
    Column column = family == Family.INTEGER ? terms.wideInteger() : terms.column(family);
    Sql value = dice.pick(inner.sources()).column(column);
    if (form == Form.SCALAR) {
      value = Sql.of(dice.oneOf("COUNT(*)", "SUM($1)", "MAX($1)"), value);
      return Sql.of(
          "$1 $2 (SELECT $3 $4)", outer.column(column), terms.inequality(), value, inner.clauses());
    }
    String operator =
        dice.percent(50)
            ? dice.oneOf("IN", "NOT IN")
            : terms.inequality() + dice.oneOf(" ANY", " ALL");
    return Sql.of("($1 $2 (SELECT $3 $4))", outer.column(column), operator, value, inner.clauses());
  }
}
