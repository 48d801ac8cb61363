// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.random.Terms.Family;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes conditions that link tables. */
final class Conditions {
  private final Dice dice;
  private final Terms terms;
  private final Profile profile;
  private final boolean postgres;

  Conditions(Dice dice, Terms terms, Profile profile, boolean postgres) {
    this.dice = dice;
    this.terms = terms;
    this.profile = profile;
    this.postgres = postgres;
  }

  /** Returns up to {@code most} conjuncts, and perhaps a key, between two groups of tables. */
  List<Sql> linking(List<Source> left, List<Source> right, int most) {
    List<Sql> conjuncts = dice.several(1, most, () -> link(left, right));
    if (dice.percent(25)) {
      conjuncts.add(0, equality(dice.pick(left), dice.pick(right)));
    }
    if (dice.percent(10)) {
      conjuncts.add(terms.test(dice.pick(dice.oneOf(left, right))));
    }
    return conjuncts;
  }

  Sql link(List<Source> left, List<Source> right) {
    if (left.size() + right.size() > 2 && dice.percent(12)) {
      return linearSum(left, right);
    }
    boolean swap = dice.percent(50);
    Source a = dice.pick(swap ? right : left);
    Source b = dice.pick(swap ? left : right);
    if (profile.hasAllForms() && dice.percent(45)) {
      return dice.percent(45) ? logical(a, b) : disguised(a, b);
    }
    int kind = dice.below(100);
    if (kind < 50) {
      return inequality(a, b);
    }
    if (kind < 75) {
      return kind < 65 ? between(a, b) : band(a, b, dice.oneOf("<", "<="));
    }
    if (kind < 95) {
      return linearSum(List.of(a), List.of(b));
    }
    return opaque(a, b);
  }

  Sql equality(Source a, Source b) {
    String operator = dice.percent(20) ? "IS NOT DISTINCT FROM" : "=";
    if (dice.percent(65)) {
      Supplier<Column> key = () -> dice.oneOf(Column.K, Column.K, Column.J);
      return Sql.of("$1 $2 $3", a.column(key.get()), operator, b.column(key.get()));
    }
    Family family = terms.family();
    if (family == Family.FLOATING) {
      // Stock Calcite's equality of NaNs and of zeros depends on the join algorithm.
      Column column = profile.data() == DataSet.Kind.EXTREME ? Column.TINY : Column.D;
      return Sql.of("$1 $2 $3", a.column(column), operator, b.column(column));
    }
    return Sql.of("$1 $2 $3", terms.term(a, family), operator, terms.term(b, family));
  }

  Sql inequality(Source a, Source b) {
    return comparison(a, terms.inequality(), b);
  }

  private Sql comparison(Source a, String operator, Source b) {
    Family family = terms.family();
    return Sql.of(
        "$1 $2 $3", terms.term(a, family), operator, terms.term(b, terms.comparableWith(family)));
  }

  private Sql between(Source a, Source b) {
    Family family = dice.percent(70) ? terms.numericFamily() : temporalFamily();
    Sql point = terms.term(a, family);
    if (dice.percent(35)) {
      return Sql.of("$1 BETWEEN $2 AND $3", point, terms.term(b, family), terms.term(b, family));
    }
    Supplier<Sql> width =
        () -> family.isNumeric() ? terms.constant(family) : terms.interval(family);
    return Sql.of(
        dice.oneOf(
            "$1 BETWEEN $2 - $3 AND $2 + $4",
            "$1 BETWEEN $2 AND $2 + $4",
            "$1 > $2 - $3 AND $1 <= $2",
            "$1 >= $2 AND $1 - $3 < $2"),
        point,
        terms.plain(b, family),
        width.get(),
        width.get());
  }

  private Family temporalFamily() {
    return dice.oneOf(Family.DATE, Family.TIMESTAMP);
  }

  private Sql band(Source a, Source b, String operator) {
    Family family = terms.numericFamily();
    return Sql.of(
        "ABS($1 - $2) $3 $4",
        terms.term(a, family),
        terms.plain(b, terms.comparableWith(family)),
        operator,
        terms.constant(family));
  }

  /** Returns an inequality between sums of multiples of terms, from two or more tables. */
  private Sql linearSum(List<Source> left, List<Source> right) {
    Family family = terms.numericFamily();
    List<Source> all = Stream.concat(left.stream(), right.stream()).toList();
    Sql sum = multiple(dice.pick(left), family);
    for (Source source :
        dice.several(all.size() > 2 ? 1 : 0, all.size() - 1, () -> dice.pick(all))) {
      sum =
          Sql.of(dice.oneOf("$1 $2 $3", "$3 $2 ($1)"), sum, terms.sign(), multiple(source, family));
    }
    return Sql.of(
        dice.oneOf("$1 $2 $3 $4 $5", "$1 $4 $3 $2 $5", "2 * ($1 $2 $3) $4 $5", "$5 $4 $3 $2 ($1)"),
        sum,
        terms.sign(),
        multiple(dice.pick(right), family),
        terms.inequality(),
        terms.constant(family));
  }

  private Sql multiple(Source source, Family family) {
    Sql term = terms.plain(source, terms.comparableWith(family));
    return dice.percent(65) ? term : Sql.of("$1 * $2", dice.oneOf("2", "3", "(-2)"), term);
  }

  /** Returns a condition that is no additive inequality, and must be tested on pairs. */
  private Sql opaque(Source a, Source b) {
    if (dice.percent(25)) {
      return Sql.of("POSITION($1 IN $2) <> 1", a.column(Column.S), b.column(Column.S));
    }
    return Sql.of(
        dice.oneOf("$1 * $2 < 6", "MOD($1 + $2, 2) = 0", "$1 * $1 + $1 * $2 > 1"),
        a.column(terms.wideInteger()),
        b.column(terms.wideInteger()));
  }

  /** Returns a condition with OR or NOT in it, whether written or implied. */
  private Sql logical(Source a, Source b) {
    Family family = terms.family();
    Sql x = terms.plain(a, family);
    Sql y = terms.plain(b, family);
    return switch (dice.below(9)) {
      case 0, 1 -> Sql.of("($1)", Sql.list(" OR ", dice.several(2, 4, () -> disjunct(a, b))));
      case 2 -> Sql.of("NOT ($1)", Sql.list(" AND ", dice.several(1, 2, () -> inequality(a, b))));
      case 3 -> comparison(a, "<>", b);
      case 4 -> Sql.of("$1 IS DISTINCT FROM $2", x, y);
      case 5 -> Sql.of("($2 IS NULL OR $1 $3 $2)", x, y, terms.inequality());
      case 6 ->
          Sql.of("($1) IS $2", inequality(a, b), dice.oneOf("NOT TRUE", "NOT FALSE", "FALSE"));
      case 7 -> band(a, b, dice.oneOf(">", ">="));
      default -> Sql.of("$1 NOT BETWEEN $2 AND $3", x, y, terms.plain(b, family));
    };
  }

  private Sql disjunct(Source a, Source b) {
    return switch (dice.below(6)) {
      case 0 -> equality(a, b);
      case 1 -> terms.test(dice.oneOf(a, b));
      case 2 -> Sql.of("($1 AND $2)", equality(a, b), inequality(a, b));
      case 3 -> between(a, b);
      default -> inequality(a, b);
    };
  }

  /** Returns a condition whose inequalities are behind a function or a special syntax. */
  private Sql disguised(Source a, Source b) {
    String operator = terms.inequality();
    Family family = dice.percent(70) ? terms.numericFamily() : temporalFamily();
    Sql x = terms.plain(a, family);
    Sql y = terms.plain(b, family);
    return switch (dice.below(7)) {
      case 0 ->
          Sql.of(
              "$1 $2 COALESCE($3, $4)",
              x,
              operator,
              y,
              dice.oneOf(x, terms.plain(b, family), openEnd(family)));
      case 1 -> periods(a, b);
      case 2 -> rows(a, operator, b);
      case 3 -> Sql.of("$1 $2 $3", extremum(x, y), operator, terms.plain(dice.oneOf(a, b), family));
      case 4 ->
          Sql.of(
              "$1 $2 $3",
              extremum(x, y),
              operator,
              extremum(terms.plain(a, family), terms.plain(b, family)));
      case 5 -> difference(a, operator, b);
      default ->
          Sql.of("$1 < $2 AND $2 <= $3 AND $1 < $3", x, y, terms.plain(dice.oneOf(a, b), family));
    };
  }

  private static Sql openEnd(Family family) {
    return Sql.of(
        switch (family) {
          case DATE -> "DATE '9999-12-31'";
          case TIMESTAMP -> "TIMESTAMP '9999-12-31 00:00:00'";
          default -> "99";
        });
  }

  /**
   * Returns LEAST or GREATEST, which outside PostgreSQL's library is NULL if either argument is.
   */
  Sql extremum(Sql x, Sql y) {
    return Sql.translated(
        "$1($2, $3)",
        postgres ? "$1($2, $3)" : "CASE WHEN $2 IS NOT NULL AND $3 IS NOT NULL THEN $1($2, $3) END",
        dice.oneOf("LEAST", "GREATEST"),
        x,
        y);
  }

  /** Calcite puts the ends of a period in order, and takes both as included. */
  private Sql periods(Source a, Source b) {
    boolean dates = dice.percent(50);
    Column start = dates ? Column.D1 : Column.TS1;
    Column end = dates ? Column.D2 : Column.TS2;
    String low1 = "CASE WHEN $1 <= $2 THEN $1 ELSE $2 END";
    String high1 = "CASE WHEN $1 <= $2 THEN $2 ELSE $1 END";
    String low2 = "CASE WHEN $3 <= $4 THEN $3 ELSE $4 END";
    String high2 = "CASE WHEN $3 <= $4 THEN $4 ELSE $3 END";
    Object[] ends = {a.column(start), a.column(end), b.column(start), b.column(end)};
    return switch (dice.below(4)) {
      case 0 ->
          Sql.translated(
              "PERIOD ($1, $2) CONTAINS $3",
              "(%s <= $3 AND %s >= $3)".formatted(low1, high1),
              ends);
      case 1 ->
          Sql.translated(
              "PERIOD ($1, $2) CONTAINS PERIOD ($3, $4)",
              "(%s <= %s AND %s >= %s)".formatted(low1, low2, high1, high2),
              ends);
      default ->
          Sql.translated(
              "($1, $2) OVERLAPS ($3, $4)",
              "(%s >= %s AND %s >= %s)".formatted(high1, low2, high2, low1),
              ends);
    };
  }

  /**
   * Calcite compares rows as lists, in which NULL is the greatest value; a row of NULLs is NULL.
   */
  private Sql rows(Source a, String operator, Source b) {
    Column first = dice.oneOf(Column.J, Column.K, Column.N);
    Column second = dice.oneOf(Column.N, Column.ID, Column.X, Column.S);
    return Sql.translated(
        "($1, $2) $5 ($3, $4)",
        "CASE WHEN ($1 IS NOT NULL OR $2 IS NOT NULL) AND ($3 IS NOT NULL OR $4 IS NOT NULL) THEN"
            + " [$1] $6 [$3] OR ($1 IS NOT DISTINCT FROM $3 AND [$2] $5 [$4]) END",
        a.column(first),
        a.column(second),
        b.column(first),
        b.column(second),
        operator,
        operator.charAt(0));
  }

  /** Calcite counts whole units, rounding toward zero. */
  private Sql difference(Source a, String operator, Source b) {
    Family family = temporalFamily();
    boolean days = family == Family.DATE || dice.percent(30);
    Object[] arguments = {
      terms.plain(a, family),
      terms.plain(b, family),
      operator,
      dice.between(-2, 3),
      days ? "DAY" : "HOUR",
      days ? 86_400_000 : 3_600_000
    };
    return dice.percent(60)
        ? Sql.translated(
            "TIMESTAMPDIFF($5, $1, $2) $3 $4",
            "(epoch_ms($2) - epoch_ms($1)) // $6 $3 $4",
            arguments)
        : Sql.translated(
            "($2 - $1) $5 $3 INTERVAL '$4' $5",
            "epoch_ms($2) - epoch_ms($1) $3 $4 * $6",
            arguments);
  }
}
