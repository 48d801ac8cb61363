// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import java.io.Serializable;
import java.math.BigInteger;
import org.apiguardian.api.API;

/**
 * How a SQL type's values are held in a row. Dates, times and intervals are the integers that stand
 * for them. Precision and scale matter only for DECIMAL.
 */
@API(status = API.Status.INTERNAL)
public record ValueType(Kind kind, int precision, int scale) implements Serializable {
  public static final ValueType BOOLEAN = of(Kind.BOOLEAN);
  public static final ValueType INTEGER = of(Kind.INTEGER);
  public static final ValueType BIGINT = of(Kind.BIGINT);

  public static ValueType of(Kind kind) {
    return new ValueType(kind, 0, 0);
  }

  public boolean isInteger() {
    return kind.bits > 1;
  }

  /** Whether every value is a long, as integers and Booleans are. */
  public boolean isLong() {
    return kind.bits > 0;
  }

  public boolean isFloating() {
    return kind == Kind.REAL || kind == Kind.DOUBLE;
  }

  public boolean isNumber() {
    return isInteger() || isFloating() || kind == Kind.DECIMAL;
  }

  public boolean isOrdered() {
    return kind != Kind.OTHER;
  }

  /** Whether a cast of a number to this type keeps its digits, but for those beyond a DOUBLE's. */
  public boolean widens(ValueType from) {
    return kind == Kind.DOUBLE || (!isFloating() && !from.isFloating() && scale >= from.scale);
  }

  /** Whether an integer type has the given value. */
  public boolean holds(long value) {
    return value >> (kind.bits - 1) == value >> 63;
  }

  public boolean holds(BigInteger value) {
    return value.bitLength() < kind.bits;
  }

  /** Returns the row value of a type that {@link #isLong}. */
  public Object box(long value) {
    return switch (kind) {
      case BOOLEAN -> Boolean.valueOf(value != 0);
      case TINYINT -> Byte.valueOf((byte) value);
      case SMALLINT -> Short.valueOf((short) value);
      case INTEGER -> Integer.valueOf((int) value);
      default -> Long.valueOf(value);
    };
  }

  /** Returns the row value of a floating type. */
  public Object box(double value) {
    return kind == Kind.REAL
        ? (Object) Float.valueOf((float) value)
        : (Object) Double.valueOf(value);
  }

  /** The inverse of {@link #box(long)}. */
  public static long unbox(Object value) {
    if (value instanceof Long number) {
      return number;
    } else if (value instanceof Integer number) {
      return number;
    }
    return value instanceof Boolean truth ? (truth ? 1 : 0) : ((Number) value).longValue();
  }

  /** The Java classes of values. */
  public enum Kind {
    BOOLEAN(1),
    TINYINT(8),
    SMALLINT(16),
    INTEGER(32),
    BIGINT(64),
    DECIMAL(0),
    REAL(0),
    DOUBLE(0),
    /** Strings and byte strings, in their natural order. */
    COMPARABLE(0),
    /** Values that can only be tested for equality and passed on. */
    OTHER(0);

    private final int bits;

    Kind(int bits) {
      this.bits = bits;
    }
  }
}
