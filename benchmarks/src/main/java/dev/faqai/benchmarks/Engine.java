// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import java.util.Map;

/**
 * One contestant.
 *
 * @param name its name in the table and in the journal
 * @param properties what a variant of the driver changes
 */
record Engine(String name, Kind kind, Map<String, String> properties) {
  static final Engine DRIVER = new Engine("FAQ-AI", Kind.DRIVER, Map.of());
  static final Engine DUCKDB = new Engine("DuckDB", Kind.DUCKDB, Map.of());
  static final Engine BY_HAND = new Engine("DuckDB by hand", Kind.BY_HAND, Map.of());
  static final Engine STOCK = new Engine("Stock Calcite", Kind.STOCK, Map.of());

  /** Which system runs which text. */
  enum Kind {
    DRIVER,
    DUCKDB,
    BY_HAND,
    STOCK
  }

  static Engine peer(String option) {
    return switch (option) {
      case "duckdb" -> DUCKDB;
      case "by-hand" -> BY_HAND;
      case "stock" -> STOCK;
      default ->
          throw new IllegalArgumentException(
              "Unknown peer '" + option + "'. Use duckdb, by-hand or stock.");
    };
  }

  static Engine driverWith(String property, String value) {
    return new Engine(property + "=" + value, Kind.DRIVER, Map.of(property, value));
  }

  boolean isCalcite() {
    return kind == Kind.DRIVER || kind == Kind.STOCK;
  }
}
