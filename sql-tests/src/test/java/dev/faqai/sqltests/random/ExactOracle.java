// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import static com.google.common.base.Preconditions.checkArgument;

import dev.faqai.sqltests.support.Result;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * Computes a query's right answer in BigDecimal, from the joined rows as stock Calcite lists them.
 * This judges the cases in which stock's own aggregates wrap or round.
 */
final class ExactOracle {
  /** The role of a column that gives the magnitudes of the terms in the column before it. */
  static final String MAGNITUDE = "MAGNITUDE";

  private static final Pattern COLUMN = Pattern.compile("\\S+ (\\w+)\\(\\d+, (-?\\d+)\\).*");
  private static final BigDecimal DOUBLE_TOLERANCE = new BigDecimal("1e-9");

  /** Where REAL values take part, the listing itself has been rounded to single precision. */
  private static final BigDecimal REAL_TOLERANCE = new BigDecimal("5e-7");

  /** Calcite divides decimals to 16 digits. */
  private static final BigDecimal DIVISION_TOLERANCE = new BigDecimal("1e-15");

  private static final Result.Approximate ANYTHING = new Bounds(null, null);

  private final List<String> roles;
  private final List<String> resultColumns;
  private final RoundingMode rounding;
  private final BigDecimal tolerance;
  private boolean overflows;

  /** A number between two others, or any value if they are null. */
  private record Bounds(BigDecimal low, BigDecimal high) implements Result.Approximate {
    @Override
    public boolean admits(Object actual) {
      return low == null
          || (isFinite(actual)
              && exact(actual).compareTo(low) >= 0
              && exact(actual).compareTo(high) <= 0);
    }

    @Override
    public String toString() {
      return low == null
          ? "anything"
          : "%s..%s".formatted(low.round(new MathContext(22)), high.round(new MathContext(22)));
    }
  }

  private ExactOracle(
      Result listing, List<String> resultColumns, RoundingMode rounding, boolean readsReal) {
    this.tolerance = readsReal ? REAL_TOLERANCE : DOUBLE_TOLERANCE;
    this.roles = listing.columns().stream().map(c -> c.substring(0, c.indexOf('_'))).toList();
    this.resultColumns = resultColumns;
    this.rounding = rounding;
  }

  /**
   * Returns the right rows, or nothing if a total does not fit its type.
   *
   * @param listing the result of the query in the {@link Sql.Dialect#LISTING} dialect
   * @param resultColumns the columns of the query itself
   */
  static Optional<Result> answer(
      Result listing, List<String> resultColumns, RoundingMode rounding, boolean readsReal) {
    ExactOracle oracle = new ExactOracle(listing, resultColumns, rounding, readsReal);
    int keys = Collections.frequency(oracle.roles, "KEY");
    Map<List<Object>, List<List<Object>>> groups = new LinkedHashMap<>();
    if (keys == 0) {
      groups.put(List.of(), new ArrayList<>());
    }
    for (List<Object> row : listing.rows()) {
      groups.computeIfAbsent(row.subList(0, keys), key -> new ArrayList<>()).add(row);
    }
    List<List<Object>> rows = groups.values().stream().map(oracle::aggregate).toList();
    return oracle.overflows ? Optional.empty() : Optional.of(new Result(resultColumns, rows));
  }

  private List<Object> aggregate(List<List<Object>> group) {
    List<Object> row = new ArrayList<>();
    for (int column = 0; column < roles.size(); column++) {
      if (!roles.get(column).equals(MAGNITUDE)) {
        row.add(aggregate(group, column, resultColumns.get(row.size())));
      }
    }
    return row;
  }

  private Object aggregate(List<List<Object>> group, int column, String resultColumn) {
    List<Object> values =
        group.stream().map(row -> row.get(column)).filter(Objects::nonNull).toList();
    String role = roles.get(column);
    if (role.equals("COUNT")) {
      return BigDecimal.valueOf(values.size()).stripTrailingZeros();
    }
    if (values.isEmpty()) {
      return null;
    }
    Matcher type = COLUMN.matcher(resultColumn);
    checkArgument(type.matches(), "Not a column: %s", resultColumn);
    SqlTypeName typeName = SqlTypeName.valueOf(type.group(1));
    int divisor = role.equals("AVG") ? values.size() : 1;
    boolean isFloating = SqlTypeName.APPROX_TYPES.contains(typeName);
    boolean hasTerms =
        isFloating && column + 1 < roles.size() && roles.get(column + 1).equals(MAGNITUDE);
    BigDecimal termMagnitude =
        !hasTerms
            ? BigDecimal.ZERO
            : sum(
                group.stream()
                    .filter(row -> row.get(column) != null)
                    .map(row -> row.get(column + 1))
                    .filter(ExactOracle::isFinite)
                    .map(ExactOracle::exact));
    return switch (role) {
      case "KEY" -> values.get(0);
      case "MIN" -> extremum(values, Comparator.naturalOrder(), termMagnitude);
      case "MAX" -> extremum(values, Comparator.reverseOrder(), termMagnitude);
      default ->
          isFloating
              ? floatingTotal(values, termMagnitude, divisor, typeName == SqlTypeName.REAL)
              : exactTotal(values, divisor, typeName, Integer.parseInt(type.group(2)));
    };
  }

  @SuppressWarnings("unchecked")
  private Object extremum(
      List<Object> values, Comparator<Comparable<Object>> order, BigDecimal termMagnitude) {
    // Nothing is promised about the place of NaN in MIN and MAX.
    if (values.stream().anyMatch(v -> v instanceof Number n && Double.isNaN(n.doubleValue()))) {
      return ANYTHING;
    }
    Object best = values.stream().map(v -> (Comparable<Object>) v).min(order).orElseThrow();
    if (best instanceof BigDecimal || !isFinite(best)) {
      return best;
    }
    BigDecimal error = termMagnitude.multiply(tolerance);
    return new Bounds(exact(best).subtract(error), exact(best).add(error));
  }

  private Object exactTotal(List<Object> values, int divisor, SqlTypeName type, int scale) {
    BigDecimal sum = sum(values.stream().map(ExactOracle::exact));
    BigDecimal count = BigDecimal.valueOf(divisor);
    if (type == SqlTypeName.DECIMAL) {
      if (divisor == 1) {
        return sum.stripTrailingZeros();
      }
      BigDecimal error = sum.abs().multiply(DIVISION_TOLERANCE);
      return new Bounds(
          sum.subtract(error).divide(count, scale, rounding),
          sum.add(error).divide(count, scale, rounding));
    }
    BigInteger total = sum.divide(count, 0, RoundingMode.DOWN).toBigInteger();
    int bits =
        switch (type) {
          case TINYINT -> Byte.SIZE;
          case SMALLINT -> Short.SIZE;
          case INTEGER -> Integer.SIZE;
          default -> Long.SIZE;
        };
    overflows |= total.bitLength() >= bits;
    return new BigDecimal(total).stripTrailingZeros();
  }

  private Object floatingTotal(
      List<Object> values, BigDecimal termMagnitude, int divisor, boolean isReal) {
    List<BigDecimal> finite =
        values.stream().filter(ExactOracle::isFinite).map(ExactOracle::exact).toList();
    BigDecimal magnitude = sum(finite.stream().map(BigDecimal::abs));
    if (magnitude.doubleValue() >= (isReal ? Float.MAX_VALUE : Double.MAX_VALUE)) {
      // Whether such a sum overflows depends on the order of its terms.
      return ANYTHING;
    }
    if (finite.size() < values.size()) {
      return values.stream()
          .filter(value -> !isFinite(value))
          .mapToDouble(value -> ((Number) value).doubleValue())
          .reduce(0, Double::sum);
    }

    double underflow =
        (double) values.size()
            * (tolerance.equals(REAL_TOLERANCE) ? Float.MIN_VALUE : Double.MIN_VALUE);
    BigDecimal error =
        magnitude.max(termMagnitude).multiply(tolerance).add(new BigDecimal(underflow));
    BigDecimal sum = sum(finite.stream());
    BigDecimal count = BigDecimal.valueOf(divisor);
    return new Bounds(
        sum.subtract(error).divide(count, MathContext.DECIMAL128),
        sum.add(error).divide(count, MathContext.DECIMAL128));
  }

  private static BigDecimal sum(Stream<BigDecimal> terms) {
    return terms.reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private static boolean isFinite(Object value) {
    return value instanceof Number number && Double.isFinite(number.doubleValue());
  }

  private static BigDecimal exact(Object value) {
    return value instanceof BigDecimal decimal
        ? decimal
        : new BigDecimal(((Number) value).doubleValue());
  }
}
