// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The arithmetic that combines terms of several inputs, exactly as the query wrote it.
 *
 * @param leaf the term or constant, for {@link Operator#LEAF}
 */
@API(status = API.Status.INTERNAL)
public record Arithmetic(
    Operator operator, ValueType type, List<Arithmetic> operands, @Nullable Scalar leaf)
    implements Serializable {
  public static Arithmetic of(Scalar leaf) {
    return new Arithmetic(Operator.LEAF, leaf.type(), List.of(), leaf);
  }

  public static Arithmetic of(Operator operator, ValueType type, Arithmetic... operands) {
    return new Arithmetic(operator, type, List.of(operands), null);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Arithmetic that
            && operator == that.operator
            && Objects.equals(leaf, that.leaf)
            && operands.equals(that.operands)
            && type.equals(that.type));
  }

  /** Splitting a condition hashes the same few expressions very often, so this leaves out types. */
  @Override
  public int hashCode() {
    return leaf != null ? leaf.id() : operands.hashCode();
  }

  /** The terms and constants, once for each time that they occur. */
  public Stream<Scalar> leaves() {
    return leaf != null ? Stream.of(leaf) : operands.stream().flatMap(Arithmetic::leaves);
  }

  public long inputs() {
    return Scalar.inputsOf(leaves().toList());
  }

  /** Its degree as a polynomial in the terms. */
  public int degree() {
    if (leaf != null) {
      return leaf.isConstant() ? 0 : 1;
    }
    IntStream degrees = operands.stream().mapToInt(Arithmetic::degree);
    return operator == Operator.MULTIPLY ? degrees.sum() : degrees.max().orElseThrow();
  }

  /** Whether every operator keeps or reverses the order of each operand, rounding included. */
  public boolean isMonotone() {
    return operator != Operator.MONTHS_BETWEEN_TIMESTAMPS
        && operands.stream().allMatch(Arithmetic::isMonotone);
  }

  /** The operators. A divisor is always a constant. */
  public enum Operator {
    LEAF,
    ADD,
    SUBTRACT,
    NEGATE,
    MULTIPLY,
    DIVIDE,
    CAST,
    MONTHS_BETWEEN_DATES,
    MONTHS_BETWEEN_TIMESTAMPS
  }
}
