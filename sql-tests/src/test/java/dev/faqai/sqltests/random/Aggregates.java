// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.random.Terms.Family;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes aggregate calls and grouping keys. No call's value depends on the order of the rows. */
final class Aggregates {
  private final Dice dice;
  private final Terms terms;
  private final Conditions conditions;
  private final Profile profile;

  /** For an argument that is put together from terms, the sum of their magnitudes. */
  private final Map<Sql, Sql> magnitudes = new IdentityHashMap<>();

  private int aliases;

  Aggregates(Dice dice, Terms terms, Conditions conditions, Profile profile) {
    this.dice = dice;
    this.terms = terms;
    this.conditions = conditions;
    this.profile = profile;
  }

  Sql call(List<Source> sources) {
    if (!profile.hasAllForms() || dice.percent(55)) {
      return basic(sources);
    }
    if (profile.data() == DataSet.Kind.EXTREME) {
      return listable(dice.oneOf("SUM", "MIN", "MAX"), piecewise(sources, terms.numericFamily()));
    }
    return switch (dice.below(10)) {
      case 0, 1 -> filtered(sources);
      case 2, 3, 4 ->
          listable(
              dice.oneOf("SUM", "SUM", "MIN", "MAX"), piecewise(sources, terms.numericFamily()));
      case 5, 6 -> distinct(sources);
      case 7 -> statistic(sources);
      default -> other(sources);
    };
  }

  private Sql basic(List<Source> sources) {
    Family family = terms.numericFamily();
    return switch (dice.below(10)) {
      case 0, 1 ->
          new Sql.Variant(Sql.Dialect.LISTING, listed("COUNT", Sql.of("1")), Sql.of("COUNT(*)"));
      case 2 -> listable("COUNT", terms.term(dice.pick(sources), terms.family()));
      case 3, 4, 5 -> listable("SUM", number(sources, family));
      case 6 -> average(number(sources, family), family);
      case 7 -> listable(dice.oneOf("MIN", "MAX"), number(sources, family));
      default -> listable(dice.oneOf("MIN", "MAX"), terms.plain(dice.pick(sources), printable()));
    };
  }

  /** Engines print intervals in their own ways. */
  private Family printable() {
    Family family = terms.family();
    return family == Family.INTERVAL ? Family.TIMESTAMP : family;
  }

  private Sql listable(String function, Sql argument) {
    Sql columns = listed(function, argument);
    if (magnitudes.containsKey(argument)) {
      columns = Sql.of("$1, $2", columns, listed(ExactOracle.MAGNITUDE, magnitudes.get(argument)));
    }
    return new Sql.Variant(Sql.Dialect.LISTING, columns, Sql.of("$1($2)", function, argument));
  }

  /** Notes the magnitude of an argument, given a polynomial in its terms. */
  private Sql measured(Sql argument, String polynomial, Sql... parts) {
    Object[] absolute =
        Stream.of(parts)
            .map(part -> Sql.of("COALESCE(ABS(CAST($1 AS DOUBLE)), 0)", part))
            .toArray();
    magnitudes.put(argument, Sql.of(polynomial.replace('-', '+'), absolute));
    return argument;
  }

  /** The alias tells {@link ExactOracle} what to do with the column. */
  private Sql listed(String role, Sql value) {
    return Sql.of("$1 AS $2_$3", value, role, aliases++);
  }

  /** Calcite's mean has the type of its argument, and is cut to that type's scale. */
  private Sql average(Sql argument, Family family) {
    if (profile.data() == DataSet.Kind.EXTREME || family == Family.FLOATING) {
      return listable("AVG", argument);
    }
    return family == Family.INTEGER
        ? Sql.translated("AVG($1)", "SUM($1) // COUNT($1)", argument)
        : Sql.translated(
            "AVG(CAST($1 AS DECIMAL(14, 2)))",
            "SUM(CAST(trunc(($1) * 100) AS BIGINT)) // COUNT($1) * 0.01",
            argument);
  }

  /** Returns a term, or a sum or a product of terms from any tables. */
  private Sql number(List<Source> sources, Family family) {
    Supplier<Sql> factor = () -> factor(dice.pick(sources), family);
    if (dice.percent(45)) {
      return factor.get();
    }
    String template =
        profile.hasAllForms() && dice.percent(30)
            ? dice.oneOf(
                "($1 - $2) * ($1 - $2)", "($1 + 1) * ($2 - $3)", "$1 * $2 * $3", "$1 * $1 - $2")
            : dice.oneOf(
                "$1 + $2", "$1 - $2", "$1 * $2", "2 * $1 + $2 - $3", "$1 * $2 + $3", "$1 - 3");
    Sql[] factors = {factor.get(), factor.get(), factor.get()};
    return measured(Sql.of(template, (Object[]) factors), template, factors);
  }

  /** Returns a term whose sums and products overflow only on extreme data. */
  private Sql factor(Source source, Family family) {
    if (profile.data() == DataSet.Kind.EXTREME) {
      return Sql.of("($1)", terms.term(source, terms.comparableWith(family)));
    }
    if (family == Family.DECIMAL) {
      return source.column(dice.oneOf(Column.PRICE, Column.PRICE, Column.FINE, Column.X));
    }
    if (family == Family.FLOATING) {
      return source.column(dice.oneOf(Column.D, Column.E));
    }
    if (source.hasComputedColumn() && dice.percent(40)) {
      return source.column("z");
    }
    return dice.percent(75)
        ? source.column(terms.wideInteger())
        : Sql.of("($1)", terms.integerFunction(source));
  }

  /** Returns a value that is a polynomial on each side of a comparison between tables. */
  private Sql piecewise(List<Source> sources, Family family) {
    Sql x = factor(dice.pick(sources), family);
    Sql y = factor(dice.pick(sources), family);
    return switch (dice.below(6)) {
      case 0 -> measured(Sql.of("ABS($1 - $2)", x, y), "$1 - $2", x, y);
      case 1 -> conditions.extremum(x, y);
      case 2 -> {
        Sql first = conditions.extremum(x, y);
        Sql second = conditions.extremum(factor(dice.pick(sources), family), y);
        yield measured(Sql.of("$1 - $2", first, second), "$1 - $2", first, second);
      }
      case 3 -> Sql.of("COALESCE($1, $2, 7)", x, y);
      default ->
          Sql.of(
              dice.oneOf(
                  "CASE WHEN $1 THEN 1 ELSE 0 END",
                  "CASE WHEN $1 THEN $2 END",
                  "CASE WHEN $1 THEN $2 ELSE $3 END",
                  "CASE WHEN $2 IS NULL THEN 5 WHEN $1 THEN $3 END"),
              condition(sources),
              x,
              y);
    };
  }

  private Sql condition(List<Source> sources) {
    if (sources.size() == 1 || dice.percent(25)) {
      return terms.test(dice.pick(sources));
    }
    int cut = dice.between(1, sources.size() - 1);
    return conditions.link(sources.subList(0, cut), sources.subList(cut, sources.size()));
  }

  private Sql truth(List<Source> sources) {
    return dice.percent(50) ? dice.pick(sources).column(Column.FLAG) : condition(sources);
  }

  private Sql filtered(List<Source> sources) {
    return Sql.of(
        "$1 FILTER (WHERE $2)",
        Sql.of(
            dice.oneOf(
                "COUNT(*)", "COUNT($1)", "SUM($1)", "MIN($1)", "MAX($1)", "COUNT(DISTINCT $1)"),
            number(sources, Family.INTEGER)),
        condition(sources));
  }

  private Sql distinct(List<Source> sources) {
    Source source = dice.pick(sources);
    return switch (dice.below(6)) {
      case 0 ->
          Sql.of("SUM(DISTINCT $1)", factor(source, dice.oneOf(Family.INTEGER, Family.DECIMAL)));
      case 1 -> Sql.of("SUM(DISTINCT $1)", source.column(terms.wideInteger()));
      case 2 -> Sql.of("COUNT(DISTINCT $1)", number(sources, Family.INTEGER));
      default -> Sql.of("COUNT(DISTINCT $1)", terms.plain(source, terms.family()));
    };
  }

  private Sql statistic(List<Source> sources) {
    if (dice.percent(20)) {
      // Calcite computes the variance of integers in integers.
      boolean sample = dice.percent(50);
      return Sql.translated(
          sample ? "VAR_SAMP($1)" : "VAR_POP($1)",
          "(SUM($1 * $1) - SUM($1) * SUM($1) // COUNT($1)) // NULLIF(COUNT($1) - $2, 0)",
          dice.pick(sources).column(Column.BIG),
          sample ? 1 : 0);
    }
    return Sql.of(
        dice.oneOf(
            "VAR_POP($1)",
            "VAR_SAMP($1)",
            "VAR_POP($1 - $2)",
            "STDDEV_POP($1)",
            "STDDEV_SAMP($1 + $2)",
            "COVAR_POP($1, $2)",
            "COVAR_SAMP($1, $2)",
            "REGR_COUNT($1, $2)",
            "REGR_SXX($1, $2)",
            "REGR_SYY($1, $2)"),
        dice.pick(sources).column(Column.D),
        dice.pick(sources).column(Column.D));
  }

  /** Ties may go either way, so the key decides the value: an id, but for a computed column. */
  private Sql argExtreme(String extreme, Source source) {
    Sql value = terms.plain(source, printable());
    Sql key = value.equals(source.column("z")) ? value : source.column(Column.ID);
    return Sql.of("ARG_$1($2, $3)", extreme, value, key);
  }

  private Sql other(List<Source> sources) {
    Source source = dice.pick(sources);
    Sql integer = source.column(terms.wideInteger());
    return switch (dice.below(8)) {
      case 0 -> Sql.translated("EVERY($1)", "BOOL_AND($1)", truth(sources));
      case 1 -> Sql.translated("SOME($1)", "BOOL_OR($1)", truth(sources));
      case 2, 3 -> Sql.of("$1($2)", dice.oneOf("BIT_AND", "BIT_OR", "BIT_XOR"), integer);
      case 4 -> argExtreme(dice.oneOf("MIN", "MAX"), source);
      case 5 -> Sql.of("ANY_VALUE($1) BETWEEN MIN($1) AND MAX($1)", integer);
      case 6 ->
          Sql.translated(
              "COUNT($1, $2)",
              "COUNT(CASE WHEN $2 IS NOT NULL THEN $1 END)",
              integer,
              dice.pick(sources).column(Column.S));
      default ->
          Sql.translated(
              "SUM_OF_CUBES(CAST($1 AS BIGINT))",
              "COALESCE(SUM(($1) * ($1) * ($1)), 0)",
              Sql.of("$1 - $2", integer, dice.pick(sources).column(Column.N)));
    };
  }

  /** Returns distinct expressions to group by. */
  List<Sql> keys(List<Source> sources, int count) {
    return Stream.generate(() -> key(sources))
        .limit(count)
        .distinct()
        .map(this::listedKey)
        .toList();
  }

  private Sql listedKey(Sql key) {
    return new Sql.Variant(Sql.Dialect.LISTING, listed("KEY", key), key);
  }

  private Sql key(List<Source> sources) {
    Source source = dice.pick(sources);
    if (profile.hasAllForms() && dice.percent(10)) {
      return Sql.of(
          dice.oneOf(
              "CASE WHEN $1 < $2 THEN 'lo' WHEN $1 > $2 THEN 'hi' ELSE 'eq' END",
              "CASE WHEN $1 - $2 <= 1 THEN $3 END",
              "CASE WHEN $1 < $2 OR $3 = 0 THEN $3 ELSE $4 END",
              "COALESCE($1, $2)"),
          source.column(Column.X),
          dice.pick(sources).column(Column.Y),
          dice.pick(sources).column(Column.K),
          dice.pick(sources).column(Column.K));
    }
    if (profile.hasAllForms() && dice.percent(20)) {
      return Sql.of(
          dice.oneOf("MOD($1, 2)", "$1 + $2", "($1 < $2)", "COALESCE($1, 0)"),
          source.column(Column.X),
          dice.pick(sources).column(Column.K));
    }
    if (dice.percent(60)) {
      return source.column(dice.oneOf(Column.ID, Column.ID, Column.K, Column.J));
    }
    Family family = printable();
    boolean mayBeNaN = family == Family.FLOATING && profile.data() == DataSet.Kind.EXTREME;
    return terms.plain(source, mayBeNaN ? Family.INTEGER : family);
  }
}
