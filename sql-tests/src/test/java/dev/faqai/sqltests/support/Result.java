// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows of a query, in a form that compares across engines: an exact number is a BigDecimal
 * without trailing zeros, a floating one is a Float or a Double, and all else is text.
 *
 * @param columns the name, type and nullability of each column
 */
public record Result(List<String> columns, List<List<Object>> rows) {
  private static final double DOUBLE_TOLERANCE = 1e-9;

  /** Stock Calcite adds REAL values in single precision. */
  private static final double REAL_TOLERANCE = 1e-5;

  private static final int ROWS_SHOWN = 40;

  /** An expected value that is known only within bounds. */
  public interface Approximate {
    boolean admits(Object actual);
  }

  public static List<String> columnsOf(ResultSetMetaData meta) throws SQLException {
    List<String> columns = new ArrayList<>();
    for (int i = 1; i <= meta.getColumnCount(); i++) {
      columns.add(
          "%s %s(%d, %d)%s"
              .formatted(
                  meta.getColumnLabel(i),
                  meta.getColumnTypeName(i),
                  meta.getPrecision(i),
                  meta.getScale(i),
                  meta.isNullable(i) == ResultSetMetaData.columnNoNulls ? " NOT NULL" : ""));
    }
    return columns;
  }

  public static Result read(ResultSet result) throws SQLException {
    List<String> columns = columnsOf(result.getMetaData());
    List<List<Object>> rows = new ArrayList<>();
    while (result.next()) {
      Object[] row = new Object[columns.size()];
      for (int i = 0; i < row.length; i++) {
        row[i] = cell(result, i + 1);
      }
      rows.add(Arrays.asList(row));
    }
    return new Result(columns, rows);
  }

  private static Object cell(ResultSet result, int column) throws SQLException {
    Object value = result.getObject(column);
    if (value == null || isFloating(value)) {
      return value;
    }
    if (value instanceof Number) {
      return new BigDecimal(value.toString()).stripTrailingZeros();
    }
    if (value instanceof String || value instanceof Boolean) {
      return value.toString();
    }
    // DuckDB prints a fraction of zero in timestamps, and no zero seconds in times.
    return result.getString(column).replaceFirst("\\.0+$", "").replaceFirst("^\\d+:\\d+$", "$0:00");
  }

  /** Returns whether the rows are the expected ones, in any order, but for floating rounding. */
  public boolean hasRowsOf(Result expected) {
    if (rows.size() != expected.rows.size() || columns.size() != expected.columns.size()) {
      return false;
    }
    int[] exact =
        IntStream.range(0, columns.size()).filter(i -> isExact(i) && expected.isExact(i)).toArray();
    Function<List<Object>, List<Object>> key =
        row -> IntStream.of(exact).mapToObj(row::get).toList();
    Map<List<Object>, List<List<Object>>> unmatched =
        rows.stream().collect(Collectors.groupingBy(key, Collectors.toCollection(ArrayList::new)));
    for (List<Object> wanted : expected.rows) {
      List<List<Object>> candidates = unmatched.getOrDefault(key.apply(wanted), List.of());
      int found = candidates.size() - 1;
      while (found >= 0 && !matches(candidates.get(found), wanted)) {
        found--;
      }
      if (found < 0) {
        return false;
      }
      candidates.remove(found);
    }
    return true;
  }

  /** Fails unless the rows are the expected ones, in any order. */
  public void assertRowsOf(Result expected) {
    assertThat(hasRowsOf(expected))
        .withFailMessage(() -> "Expected: " + expected + "\nActual:   " + this)
        .isTrue();
  }

  /** Fails unless the columns and the rows, in any order, are those that stock Calcite gave. */
  public void assertSameAs(Result stock) {
    assertThat(columns).isEqualTo(stock.columns);
    assertRowsOf(stock);
  }

  private boolean isExact(int column) {
    return rows.stream()
        .map(row -> row.get(column))
        .noneMatch(value -> isFloating(value) || value instanceof Approximate);
  }

  private static boolean isFloating(Object value) {
    return value instanceof Double || value instanceof Float;
  }

  private static boolean matches(List<Object> actual, List<Object> expected) {
    return IntStream.range(0, actual.size()).allMatch(i -> matches(actual.get(i), expected.get(i)));
  }

  private static boolean matches(Object actual, Object expected) {
    if (expected instanceof Approximate approximate) {
      return approximate.admits(actual);
    }
    if ((isFloating(actual) || isFloating(expected))
        && actual instanceof Number left
        && expected instanceof Number right) {
      boolean isReal = actual instanceof Float || expected instanceof Float;
      double x = left.doubleValue();
      double y = right.doubleValue();
      double tolerance = (isReal ? REAL_TOLERANCE : DOUBLE_TOLERANCE) * Math.max(1, Math.abs(y));
      return Double.compare(x, y) == 0 || (Double.isFinite(y) && Math.abs(x - y) <= tolerance);
    }
    return Objects.equals(actual, expected);
  }

  /** Returns each row as its values between commas, with every digit of a floating value. */
  public List<String> lines() {
    return rows.stream()
        .map(row -> row.stream().map(Result::text).collect(Collectors.joining(", ")))
        .toList();
  }

  private static String text(Object value) {
    return value instanceof BigDecimal number ? number.toPlainString() : String.valueOf(value);
  }

  @Override
  public String toString() {
    String shown = lines().stream().sorted().limit(ROWS_SHOWN).collect(Collectors.joining(" ; "));
    if (rows.size() > ROWS_SHOWN) {
      return shown + " ; ... (" + rows.size() + " rows)";
    }
    return rows.isEmpty() ? "no rows" : shown;
  }
}
