// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

/** Makes expressions over the columns of one table. */
final class Terms {
  /** Types that compare with one another. */
  enum Family {
    INTEGER,
    DECIMAL,
    FLOATING,
    DATE,
    TIME,
    TIMESTAMP,
    INTERVAL,
    STRING,
    BOOLEAN;

    boolean isNumeric() {
      return compareTo(FLOATING) <= 0;
    }
  }

  private final Dice dice;

  Terms(Dice dice) {
    this.dice = dice;
  }

  Family family() {
    return dice.percent(60) ? numericFamily() : dice.oneOf(Family.values());
  }

  Family numericFamily() {
    return dice.oneOf(Family.INTEGER, Family.INTEGER, Family.DECIMAL, Family.FLOATING);
  }

  /** Returns a family that compares with the given one: mostly the same. */
  Family comparableWith(Family family) {
    return family.isNumeric() && dice.percent(25) ? numericFamily() : family;
  }

  Column column(Family family) {
    return switch (family) {
      case INTEGER -> dice.percent(15) ? dice.oneOf(Column.TINY, Column.SMALL) : wideInteger();
      case DECIMAL -> dice.oneOf(Column.PRICE, Column.PRICE, Column.FINE);
      case FLOATING -> dice.oneOf(Column.R, Column.D, Column.E);
      case DATE -> dice.oneOf(Column.D1, Column.D2);
      case TIME -> Column.TM;
      case TIMESTAMP -> dice.oneOf(Column.TS1, Column.TS2);
      case INTERVAL -> Column.HRS;
      case STRING -> dice.oneOf(Column.S, Column.S, Column.CODE);
      case BOOLEAN -> Column.FLAG;
    };
  }

  /** Returns an integer column whose ordinary sums and products fit its type. */
  Column wideInteger() {
    return dice.oneOf(Column.X, Column.X, Column.Y, Column.N, Column.BIG);
  }

  Sql plain(Source source, Family family) {
    if (family == Family.INTEGER && source.hasComputedColumn() && dice.percent(50)) {
      return source.column("z");
    }
    return source.column(column(family));
  }

  /** Returns a column or, now and then, a function of the table's columns. */
  Sql term(Source source, Family family) {
    return dice.percent(72) ? plain(source, family) : function(source, family);
  }

  private Sql function(Source source, Family family) {
    Sql value = plain(source, family);
    return switch (family) {
      case INTEGER -> integerFunction(source);
      case DECIMAL ->
          Sql.of(dice.oneOf("$1 + 0.5", "$1 * 2", "-$1", "ABS($1)", "$1 * 0.5", "1 - $1"), value);
      case FLOATING ->
          Sql.of(
              dice.oneOf("$1 + 1e-1", "$1 * 3", "-$1", "ABS($1)", "$1 / 4", "CAST($2 AS DOUBLE)"),
              value,
              plain(source, Family.INTEGER));
      case DATE, TIMESTAMP -> shifted(source, value, family);
      case TIME -> Sql.of("$1 $2 INTERVAL '$3' HOUR", value, sign(), dice.oneOf(1, 2, 11));
      case INTERVAL -> Sql.of(dice.oneOf("$1 + INTERVAL '1' HOUR", "$1 * 2", "-$1"), value);
      case STRING ->
          Sql.of(
              dice.oneOf("UPPER($1)", "SUBSTRING($1 FROM 1 FOR 1)", "($1 || 'b')"),
              source.column(Column.S));
      case BOOLEAN -> Sql.of("($1)", test(source));
    };
  }

  Sql integerFunction(Source source) {
    Sql x = source.column(wideInteger());
    Sql y = source.column(wideInteger());
    int constant = dice.between(1, 4);
    return switch (dice.below(8)) {
      case 0, 1 -> Sql.of("$1 $2 $3", x, sign(), constant);
      case 2 -> Sql.of(dice.oneOf("$1 * $2", "-$2 * $1", "-$1", "$2 - $1"), x, constant);
      case 3 -> Sql.of(dice.oneOf("ABS($1)", "MOD($1, 3)", "$1 + $2", "$1 - $2"), x, y);
      case 4 -> Sql.of(dice.oneOf("COALESCE($1, $2)", "NULLIF($1, $2)"), x, constant);
      case 5 -> Sql.of("CASE WHEN $1 THEN $2 ELSE $3 END", test(source), x, y);
      case 6 -> Sql.translated("$1 / $2", "$1 // $2", x, constant);
      default ->
          dice.oneOf(
              Sql.of("CHAR_LENGTH($1)", source.column(Column.S)),
              Sql.of("EXTRACT(HOUR FROM $1)", source.column(Column.TS1)));
    };
  }

  private Sql shifted(Source source, Sql value, Family family) {
    Sql interval =
        dice.percent(15)
            ? source.column(family == Family.DATE ? Column.MOS : Column.HRS)
            : interval(family);
    return Sql.of("$1 $2 $3", value, sign(), interval);
  }

  /** Returns a literal to add to a date or a timestamp. */
  Sql interval(Family family) {
    String unit =
        family == Family.DATE
            ? dice.oneOf("DAY", "DAY", "MONTH")
            : dice.oneOf("HOUR", "HOUR", "MINUTE", "DAY", "MONTH");
    return Sql.of("INTERVAL '$1' $2", unit.equals("MONTH") ? 1 : dice.between(1, 4), unit);
  }

  /** Returns a number to compare or to add: a literal or a parameter. */
  Sql constant(Family family) {
    if (dice.percent(15)) {
      return new Sql.Parameter(
          switch (family) {
            case DECIMAL -> Column.PRICE;
            case FLOATING -> Column.D;
            default -> dice.oneOf(Column.X, Column.BIG);
          });
    }
    return Sql.of(
        switch (family) {
          case DECIMAL -> dice.oneOf("0.5", "1.25", "3.00", "2");
          case FLOATING -> dice.oneOf("1e-1", "3e-1", "1.5e0", "2");
          default -> Integer.toString(dice.between(0, 6));
        });
  }

  /** Returns a condition on one table, which most rows pass. */
  Sql test(Source source) {
    Sql x = source.column(wideInteger());
    return switch (dice.below(9)) {
      case 0, 1 -> Sql.of("$1 $2 $3", x, dice.oneOf("<", "<=", "<>"), constant(Family.INTEGER));
      case 2 -> Sql.of("$1 IS NOT NULL", source.column(dice.oneOf(Column.X, Column.S, Column.D1)));
      case 3 -> Sql.of("$1 BETWEEN -1 AND 7", x);
      case 4 -> Sql.of("$1 IN (0, 1, 2, 5)", x);
      case 5 -> Sql.of("$1 IS NOT FALSE", source.column(Column.FLAG));
      case 6 -> Sql.of("$1 NOT LIKE 'a%'", source.column(Column.S));
      case 7 -> Sql.of("$1 >= $2", source.column(Column.D1), new Sql.Parameter(Column.D2));
      default -> Sql.of("$1 <= $2", source.column(Column.X), source.column(Column.Y));
    };
  }

  String sign() {
    return dice.oneOf("+", "-");
  }

  String inequality() {
    return dice.oneOf("<", "<=", ">", ">=");
  }
}
