// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A query's surroundings in a host.
 *
 * @param layout where each of the tables t0 to t4 is kept
 * @param filter the test that a view's first exact number must pass, such as {@code = 1}
 */
record HostFixture(
    Host host,
    HostKind kind,
    Database settings,
    List<Storage> layout,
    Placement placement,
    String filter)
    implements Fixture {
  private static final Pattern TABLE = Pattern.compile("\\bt(\\d)\\b");

  /** Returns a random query under AUTO, with its surroundings and data. */
  static Experiment draw(Host host, HostKind kind, Dice dice) {
    Placement placement = placement(kind, dice);
    boolean isLarge = kind == HostKind.LARGE_DATABASE;
    Vocabulary vocabulary =
        switch (kind) {
          case ONE_DATABASE -> dice.oneOf(Vocabulary.values());
          case LARGE_DATABASE ->
              dice.oneOf(Vocabulary.EXACT_INEQUALITIES, Vocabulary.INTEGER_INEQUALITIES);
          default -> Vocabulary.ALL;
        };
    Query query =
        Stream.generate(() -> new Generator(dice, Profile.ALL_FORMS).query())
            .filter(vocabulary::admits)
            // Stock Calcite would take too long to join the large table with itself.
            .filter(q -> !isLarge || tablesOf(q).filter("t0"::equals).count() == 1)
            .filter(
                q -> !placement.definesView() || q.write(Sql.Dialect.CALCITE).parameters.isEmpty())
            .findFirst()
            .orElseThrow();
    Database settings =
        dice.percent(70)
            ? Database.auto()
            : Profile.ALL_FORMS.database(dice, query.tables()).with("faqaiMode", "AUTO");
    if (query.form().isCorrelated() && dice.percent(30)) {
      settings = settings.with(Profile.TOP_DOWN, true);
    }
    Fixture fixture =
        new HostFixture(
            host,
            kind,
            query.withItsFunctions(settings),
            dice.several(DataSet.TABLES, DataSet.TABLES, () -> dice.pick(kind.storages())),
            placement,
            dice.oneOf("= 1", "= 2", "< 2", "IN (0, 3)", "BETWEEN 1 AND 4"));
    DataSet.Kind size =
        vocabulary != Vocabulary.ALL || dice.percent(15) ? DataSet.Kind.MEDIUM : DataSet.Kind.SMALL;
    return new Experiment(
        fixture,
        query,
        List.of(DataSet.generate(dice, isLarge ? DataSet.Kind.LOPSIDED : size, query.tables())),
        false);
  }

  private static Placement placement(HostKind kind, Dice dice) {
    return switch (dice.below(20)) {
      case 0, 1, 2, 3 -> Placement.VIEW;
      case 4 -> Placement.MATERIALIZED_VIEW;
      case 5 -> Placement.BESIDE_MATERIALIZED_VIEW;
      case 6 -> Placement.INSERT_INTO_MEMORY;
      // The JDBC adapter can insert only what the same database computes.
      case 7, 8 -> kind == HostKind.ONE_DATABASE ? Placement.INSERT_INTO_DATABASE : Placement.BARE;
      default -> Placement.BARE;
    };
  }

  /** Returns a table's name each time that a query reads it. */
  static Stream<String> tablesOf(Query query) {
    return TABLE.matcher(query.text(Sql.Dialect.CALCITE)).results().map(MatchResult::group);
  }

  Storage storageOf(String table) {
    return layout.get(Integer.parseInt(table.substring(1)));
  }

  /** Puts the name of its schema before each table. */
  String qualify(String sql) {
    return TABLE.matcher(sql).replaceAll(table -> storageOf(table.group()) + ".$0");
  }

  @Override
  public Trial prepare(Query query, DuckDb duckDb) {
    return new HostTrial(this, query, duckDb);
  }

  @Override
  public String toString() {
    return placement + " over " + layout;
  }
}
