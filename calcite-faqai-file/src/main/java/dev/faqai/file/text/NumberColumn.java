// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import dev.faqai.file.source.Field;
import dev.faqai.file.source.ReadOptions.DecimalMark;
import dev.faqai.table.ColumnVector;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Numbers: BIGINT until one has a fraction or an exponent, then DOUBLE. Digits with a leading zero
 * or too many for a BIGINT are codes, not numbers.
 */
final class NumberColumn extends TypedColumn {
  private static final Pattern WITH_POINT = spelling("\\.", "[,'\u2019 \u00a0\u202f]");
  private static final Pattern WITH_COMMA = spelling(",", "[.'\u2019 \u00a0\u202f]");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");

  /** So many digits always fit a long. */
  private static final int LONG_DIGITS = 18;

  /** So many digits are exact in a double, so one division rounds their fraction correctly. */
  private static final int DOUBLE_DIGITS = 15;

  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, DOUBLE_DIGITS).mapToDouble(n -> Math.pow(10, n)).toArray();

  final Convention<DecimalMark> mark;

  /** The decimal mark once it is settled, and before that a character that no cell holds. */
  private int settledMark = -1;

  private boolean fractional;

  NumberColumn(boolean keep, @Nullable DecimalMark given) {
    super(keep);
    mark = new Convention<>(DecimalMark.class, given);
  }

  private static Pattern spelling(String mark, String grouping) {
    return Pattern.compile(
        "([-+\u2212]?)(0|[1-9]\\d*+|[1-9]\\d{0,2}(?:"
            + grouping
            + "\\d{3}){1,9}|(?="
            + mark
            + "\\d))("
            + mark
            + "\\d*+)?([eE][-+]?\\d{1,3})?");
  }

  @Override
  boolean add(int row, Cell cell) {
    return !cell.declaredString && (addPlain(row, cell) || addAnySpelling(row, cell));
  }

  /** Takes the usual spellings, -12 and 12.5, without allocating. */
  private boolean addPlain(int row, Cell cell) {
    char[] chars = cell.chars;
    boolean negative = chars[cell.start] == '-';
    int first = negative ? cell.start + 1 : cell.start;
    int markAt = -1;
    long digits = 0;
    for (int i = first; i < cell.end; i++) {
      char c = chars[i];
      if (c >= '0' && c <= '9') {
        digits = digits * 10 + (c - '0');
      } else if (c == settledMark && markAt < 0) {
        markAt = i;
      } else {
        return false;
      }
    }
    int wholeDigits = (markAt < 0 ? cell.end : markAt) - first;
    if (wholeDigits == 0 || wholeDigits > LONG_DIGITS || (wholeDigits > 1 && chars[first] == '0')) {
      return false;
    }
    if (markAt < 0) {
      storeInteger(row, negative ? -digits : digits);
    } else if (cell.end - first - 1 <= DOUBLE_DIGITS) {
      double value = (double) digits / POWERS_OF_TEN[cell.end - markAt - 1];
      storeFraction(row, negative ? -value : value);
    } else {
      storeFraction(row, Double.parseDouble(cell.toString().replace(',', '.')));
    }
    return true;
  }

  private boolean addAnySpelling(int row, Cell cell) {
    String text = cell.toString();
    Number value = mark.read(cell, convention -> parse(text, convention));
    if (value == null) {
      return false;
    }
    if (mark.settled() != null) {
      settledMark = mark.settled() == DecimalMark.POINT ? '.' : ',';
    }
    if (value instanceof Long) {
      storeInteger(row, value.longValue());
    } else {
      storeFraction(row, value.doubleValue());
    }
    return true;
  }

  private static @Nullable Number parse(String text, DecimalMark mark) {
    Matcher parts = (mark == DecimalMark.POINT ? WITH_POINT : WITH_COMMA).matcher(text);
    if (!parts.matches()) {
      if (!INFINITY.matcher(text).matches()) {
        return null;
      }
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    String sign = parts.group(1).isEmpty() || parts.group(1).equals("+") ? "" : "-";
    String whole = sign + CharMatcher.inRange('0', '9').retainFrom(parts.group(2));
    if (parts.group(3) == null && parts.group(4) == null) {
      return Longs.tryParse(whole);
    }
    String fraction = parts.group(3) == null ? "" : "." + parts.group(3).substring(1);
    double value =
        Double.parseDouble(whole + fraction + Objects.requireNonNullElse(parts.group(4), ""));
    return Double.isInfinite(value) ? null : value;
  }

  private void storeInteger(int row, long value) {
    store(row, fractional ? Double.doubleToRawLongBits((double) value) : value);
  }

  private void storeFraction(int row, double value) {
    if (!fractional) {
      fractional = true;
      values.replaceAll(integer -> Double.doubleToRawLongBits((double) integer));
    }
    // Adding zero turns -0.0, which SQL would group apart from 0.0, into 0.0.
    store(row, Double.doubleToRawLongBits(value + 0.0));
  }

  @Override
  Field field(String name) {
    return new Field(name, fractional ? Field.Type.DOUBLE : Field.Type.BIGINT);
  }

  @Override
  ColumnVector build(int rowCount) {
    if (!fractional) {
      return super.build(rowCount);
    }
    double[] doubles = new double[rowCount];
    Arrays.setAll(doubles, row -> Double.longBitsToDouble(values.get(row)));
    return new ColumnVector.Doubles(doubles, nulls(rowCount));
  }
}
