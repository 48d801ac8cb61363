// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.random.Query.Form;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a run generates. */
enum Profile {
  /** COUNT, SUM, AVG, MIN and MAX over inner joins whose conditions are conjunctions. */
  INNER_JOINS(DataSet.Kind.SMALL),
  /** Every form of join, subquery, condition and aggregate. */
  ALL_FORMS(DataSet.Kind.SMALL),
  /** The same on larger tables. */
  LARGE(DataSet.Kind.LARGE),
  /** Joins on values that overflow and round, under several arithmetics and type systems. */
  EXTREMES(DataSet.Kind.EXTREME);

  /** The property that chooses the newer decorrelator. */
  static final String TOP_DOWN = "topDownGeneralDecorrelationEnabled";

  private final DataSet.Kind data;

  Profile(DataSet.Kind data) {
    this.data = data;
  }

  DataSet.Kind data() {
    return data;
  }

  boolean hasAllForms() {
    return this != INNER_JOINS;
  }

  /** Returns the forms, each as often as its share. */
  List<Form> forms() {
    return switch (this) {
      case INNER_JOINS -> List.of(Form.INNER_JOIN);
      case EXTREMES -> List.of(Form.INNER_JOIN, Form.INNER_JOIN, Form.OUTER_JOIN);
      case ALL_FORMS, LARGE ->
          Stream.of(Form.values())
              .flatMap(form -> Collections.nCopies(share(form), form).stream())
              .toList();
    };
  }

  private static int share(Form form) {
    return switch (form) {
      case INNER_JOIN, OUTER_JOIN -> 5;
      case SCALAR, EXISTS, QUANTIFIED -> 2;
      default -> 1;
    };
  }

  /** Returns a random query under FORCE; a correlated one twice, once for each decorrelator. */
  List<Experiment> draw(Dice dice, int dataSets) {
    Query query = new Generator(dice, this).query();
    Database settings = query.withItsFunctions(database(dice, query.tables()));
    List<DataSet> sets =
        dice.several(dataSets, dataSets, () -> DataSet.generate(dice, data, query.tables()));
    return Stream.of(settings, settings.with(TOP_DOWN, true))
        .limit(query.form().isCorrelated() ? 2 : 1)
        .map(each -> new Experiment(new Forced(this, each), query, sets, this != EXTREMES))
        .toList();
  }

  /** Plain tables in memory. */
  private record Forced(Profile profile, Database settings) implements Fixture {
    @Override
    public Trial prepare(Query query, DuckDb duckDb) throws SQLException {
      return new ForcedTrial(query, profile, settings, duckDb);
    }

    @Override
    public String toString() {
      return profile.toString();
    }
  }

  /** Returns the driver under FORCE, with random threads, thresholds and arithmetic. */
  Database database(Dice dice, int tables) {
    // Every combination of chunks is a join of its own, so more tables get fewer chunks.
    int chunks = tables == 2 ? dice.between(2, 4) : 2;
    Database database = Database.forced().with("faqaiThreads", dice.between(1, 3));
    List<String> thresholds =
        Stream.of(
                "batchRows:" + dice.oneOf(1, 3, 7, 64),
                "parallelRows:" + dice.oneOf(1, 4),
                "kdTreeDimensions:" + dice.between(2, 3),
                "chunkRows:" + (1 + data.rows(tables) / chunks),
                "splitFactor:" + (tables == 2 && this != LARGE ? dice.below(2) : 1))
            .filter(threshold -> dice.percent(40))
            .collect(Collectors.toList());
    // Left alone, inputs this small would nearly always be compared pair by pair.
    if (dice.percent(80)) {
      thresholds.add("bruteForcePairs:" + dice.oneOf(0, 0, 4, 16));
    }
    if (!thresholds.isEmpty()) {
      database = database.with("faqaiTuning", String.join(",", thresholds));
    }
    if (this == EXTREMES && dice.percent(25)) {
      database = database.with("conformance", "BIG_QUERY");
    }
    if (this == EXTREMES && dice.percent(40)) {
      database =
          database.with(
              "typeSystem",
              dice.oneOf("dev.faqai.FaqAiTypeSystem", WideTypeSystem.class.getName()));
    }
    return database;
  }
}
