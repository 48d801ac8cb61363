// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

/**
 * A commutative semiring: both operations are associative and commutative, {@link #times}
 * distributes over {@link #plus}, and {@link #zero} annihilates. A value counts as zero if it
 * {@code equals} it. The operations are called from several threads and must not change their
 * operands.
 *
 * @param <T> the type of its values
 * @see Semirings
 */
public interface Semiring<T> {
  T zero();

  T one();

  T plus(T left, T right);

  T times(T left, T right);

  /** Whether {@code plus(x, x)} equals {@code x}, which allows cheaper plans for some queries. */
  default boolean isIdempotent() {
    return false;
  }
}
