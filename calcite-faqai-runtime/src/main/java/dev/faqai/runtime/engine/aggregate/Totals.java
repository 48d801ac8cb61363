// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.semiring.Weights;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** An exact sum for each group: a long in a common unit while that is enough, and more after. */
final class Totals {
  /** The long, in the unit, which stays the same when groups are forgotten; and the rest. */
  static final List<ValueType> STATE_TYPES =
      List.of(ValueType.BIGINT, ValueType.of(ValueType.Kind.DECIMAL));

  /** An {@link ExactNumber} of a few words. */
  private static final int LARGE_BYTES = 104;

  private long[] small = {};
  private @Nullable ExactNumber[] large = {};
  private ExactNumber unit = ExactNumber.ONE;
  private boolean hasUnit;
  private int largeCount;

  void resize(int capacity) {
    small = Arrays.copyOf(small, capacity);
    large = large.length == 0 ? large : Arrays.copyOf(large, capacity);
    largeCount = Math.min(largeCount, capacity);
  }

  long bytes() {
    return (long) Long.BYTES * small.length
        + (long) Integer.BYTES * large.length
        + (long) LARGE_BYTES * largeCount;
  }

  void save(int group, @Nullable Object[] row, int offset) {
    row[offset] = small[group];
    row[offset + 1] = isSmall(group) ? null : requireNonNull(large[group]).toDecimal();
  }

  void merge(int group, @Nullable Object[] row, int offset) {
    long units = (Long) requireNonNull(row[offset]);
    if (!addSmall(group, units, 1)) {
      addLarge(group, ExactNumber.of(units).times(unit));
    }
    if (row[offset + 1] instanceof BigDecimal rest) {
      addLarge(group, ExactNumber.ofValue(rest));
    }
  }

  /** Moves a total out of the long, whose unit only this instance knows. */
  void leaveUnit(int group) {
    addLarge(group, ExactNumber.of(small[group]).times(unit));
    small[group] = 0;
  }

  /** Adds a lane, in which one counts as {@code step}. */
  void add(Weights weights, int lane, int[] groups, ExactNumber step) {
    long factor = inUnits(step);
    for (int row = 0; row < groups.length; row++) {
      if (factor == 0
          || !weights.fitsLong(row, lane)
          || !addSmall(groups[row], weights.get(row, lane), factor)) {
        addLarge(groups[row], ExactNumber.of(weights.getInteger(row, lane)).times(step));
      }
    }
  }

  void add(int group, ExactNumber value) {
    long units = value.signum() == 0 ? 0 : inUnits(value);
    if (value.signum() != 0 && (units == 0 || !addSmall(group, units, 1))) {
      addLarge(group, value);
    }
  }

  /** Adds {@code value * count}, without allocating if the unit is one. */
  void add(int group, long value, long count) {
    if (!hasUnit || !isLong(group) || !addSmall(group, value, count)) {
      add(group, ExactNumber.of(value).times(ExactNumber.of(count)));
    }
  }

  /** Returns 0 unless the value is a whole number of units that fits a long. */
  private long inUnits(ExactNumber value) {
    unit = hasUnit ? unit : ExactNumber.unit(value.twos(), value.fives());
    hasUnit = true;
    BigInteger units = value.isMultipleOf(unit) ? value.in(unit) : BigInteger.ZERO;
    return units.bitLength() < Long.SIZE ? units.longValue() : 0;
  }

  private boolean addSmall(int group, long value, long factor) {
    long product = value * factor;
    long sum = small[group] + product;
    if (Math.multiplyHigh(value, factor) != product >> 63
        || ((small[group] ^ sum) & (product ^ sum)) < 0) {
      return false;
    }
    small[group] = sum;
    return true;
  }

  private void addLarge(int group, ExactNumber value) {
    large = large.length == 0 ? new ExactNumber[small.length] : large;
    ExactNumber before = large[group];
    largeCount += before == null ? 1 : 0;
    large[group] = before == null ? value : before.plus(value);
  }

  private boolean isSmall(int group) {
    return large.length == 0 || large[group] == null;
  }

  ExactNumber get(int group) {
    ExactNumber total =
        new ExactNumber(BigInteger.valueOf(small[group]), unit.twos(), unit.fives());
    return isSmall(group) ? total : total.plus(requireNonNull(large[group]));
  }

  boolean isZero(int group) {
    return isSmall(group) ? small[group] == 0 : get(group).signum() == 0;
  }

  /** Whether {@link #getLong} is the total. */
  boolean isLong(int group) {
    return isSmall(group) && unit.twos() == 0 && unit.fives() == 0;
  }

  long getLong(int group) {
    return small[group];
  }

  BigDecimal getDecimal(int group) {
    return isSmall(group) && unit.twos() == unit.fives()
        ? BigDecimal.valueOf(small[group], -unit.twos())
        : get(group).toDecimal();
  }

  double getDouble(int group) {
    return isSmall(group) && unit.fives() == 0
        ? Math.scalb((double) small[group], unit.twos())
        : get(group).toDouble();
  }
}
