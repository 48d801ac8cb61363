// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.base.Joiner;
import dev.faqai.sqltests.support.DuckDb;
import dev.faqai.sqltests.support.Field;
import dev.faqai.sqltests.support.TestTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rows for the tables t0 to t4, and values for parameters.
 *
 * @param parameters a row from which each {@code ?} takes the value of its column
 */
record DataSet(List<List<Object[]>> tables, Object[] parameters) {
  static final int TABLES = 5;

  /** About how many rows the product of a query's tables has in an ordinary data set. */
  private static final int SMALL_PRODUCT = 6_000;

  private static final int SMALL_ROWS = 20;
  private static final int MEDIUM_PRODUCT = 25_000;
  private static final int LOPSIDED_EXTRA_ROWS = 1_000;
  private static final int LARGE_PRODUCT = 150_000;

  /** The kinds of data. All have NULLs, ties, duplicate rows and, now and then, an empty table. */
  enum Kind {
    SMALL,
    /** Over a hundred rows a table where two are joined. */
    MEDIUM,
    /**
     * As MEDIUM, with over a thousand rows in t0: enough for AUTO to take a join from a database.
     */
    LOPSIDED,
    /** Hundreds of rows a table, for trees of some depth and for batches of some length. */
    LARGE,
    /** Small, with values from the ends of the types' ranges. */
    EXTREME;

    /** Returns the most rows that a table has. */
    int rows(int joinedTables) {
      return switch (this) {
        case LARGE -> (int) Math.pow(LARGE_PRODUCT, 1.0 / joinedTables);
        case MEDIUM, LOPSIDED -> (int) Math.pow(MEDIUM_PRODUCT, 1.0 / joinedTables);
        case SMALL, EXTREME ->
            Math.min(SMALL_ROWS, 1 + (int) Math.pow(SMALL_PRODUCT, 1.0 / joinedTables));
      };
    }
  }

  static DataSet generate(Dice dice, Kind kind, int joinedTables) {
    int rows = kind.rows(joinedTables);
    int spread = kind == Kind.LARGE ? dice.oneOf(8, 30, 60) : dice.oneOf(2, 4, 8, 20);
    int nullPercent = dice.oneOf(0, 5, 10, 25);
    Set<Column> extreme = EnumSet.noneOf(Column.class);
    if (kind == Kind.EXTREME) {
      // Were all columns extreme at once, nearly every query would only overflow.
      int share = dice.oneOf(15, 40, 100);
      Stream.of(Column.values())
          .filter(column -> !column.extremes().isEmpty() && dice.percent(share))
          .forEach(extreme::add);
    }
    Supplier<Object[]> maker = () -> row(dice, spread, nullPercent, extreme);
    List<List<Object[]>> tables = new ArrayList<>();
    for (int t = 0; t < TABLES; t++) {
      int count = dice.percent(4) ? dice.below(2) : dice.between(rows * 2 / 3, rows);
      if (kind == Kind.LOPSIDED && t == 0) {
        count += LOPSIDED_EXTRA_ROWS;
      }
      List<Object[]> table = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        Object[] row = maker.get();
        row[Column.ID.ordinal()] = i;
        // Stock Calcite's outer joins take two rows for one if they are the same array.
        table.add(i > 0 && dice.percent(10) ? dice.pick(table).clone() : row);
      }
      tables.add(table);
    }
    return new DataSet(tables, maker.get());
  }

  private static Object[] row(Dice dice, int spread, int nullPercent, Set<Column> extreme) {
    Object[] row = new Object[Column.values().length];
    for (Column column : Column.values()) {
      if (column.field().nullable() && dice.percent(nullPercent)) {
        continue;
      }
      row[column.ordinal()] =
          extreme.contains(column) && dice.percent(30)
              ? dice.pick(column.extremes())
              : column.ordinary(dice, spread);
    }
    return row;
  }

  /** Returns the values of a query's parameters, as JDBC takes them. */
  Object[] arguments(Query query, Sql.Dialect dialect) {
    return query.write(dialect).parameters.stream().map(this::argument).toArray();
  }

  private Object argument(Column column) {
    return column.field().toJdbc(parameters[column.ordinal()]);
  }

  DataSet withoutRows(int table, int from, int to) {
    List<Object[]> rows = new ArrayList<>(tables.get(table));
    rows.subList(from, to).clear();
    List<List<Object[]>> changed = new ArrayList<>(tables);
    changed.set(table, rows);
    return new DataSet(changed, parameters);
  }

  /** Returns the tables and the columns that a query mentions, and nothing else. */
  Map<String, TestTable> usedBy(Query query) {
    return usedBy(
        query,
        Stream.of(Column.values())
            .filter(column -> column == Column.ID || query.mentions(column.toString()))
            .toList());
  }

  /** Returns the given columns of the tables that a query mentions. */
  Map<String, TestTable> usedBy(Query query, List<Column> columns) {
    List<Field> fields = columns.stream().map(Column::field).toList();
    Map<String, TestTable> used = new TreeMap<>();
    for (int t = 0; t < TABLES; t++) {
      if (query.mentions("t" + t)) {
        Stream<Object[]> rows =
            tables.get(t).stream()
                .map(row -> columns.stream().map(c -> row[c.ordinal()]).toArray());
        used.put("t" + t, new TestTable(fields, rows.toList()));
      }
    }
    return used;
  }

  /** Runs the SQL that stands for a query in DuckDB. */
  Outcome askDuckDb(DuckDb duckDb, Query query, String sql) {
    return Outcome.of(
        () -> {
          duckDb.load(usedBy(query));
          return duckDb.query(sql, arguments(query, Sql.Dialect.DUCKDB));
        });
  }

  /** Writes the data of a query in the format of the files of cases. */
  String describe(Query query) {
    StringBuilder out = new StringBuilder();
    usedBy(query)
        .forEach(
            (name, table) -> {
              List<Field> fields = table.fields();
              List<String> rows = new ArrayList<>();
              for (Object[] row : table.rows()) {
                rows.add(
                    IntStream.range(0, row.length)
                        .mapToObj(i -> fields.get(i).format(row[i]))
                        .collect(Collectors.joining(", ")));
              }
              out.append(
                  "table %s(%s): %s\n"
                      .formatted(name, Joiner.on(", ").join(fields), String.join(" ; ", rows)));
            });
    Object[] arguments = arguments(query, Sql.Dialect.CALCITE);
    if (arguments.length > 0) {
      out.append("-- parameters: ").append(Arrays.toString(arguments)).append('\n');
    }
    return out.toString();
  }
}
