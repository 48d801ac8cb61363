// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A two-valued condition on a row of the join; SQL's UNKNOWN is spelled out with {@link IsNull}.
 */
@API(status = API.Status.INTERNAL)
public sealed interface Formula extends Serializable {
  Formula TRUE = new And(List.of());
  Formula FALSE = new Or(List.of());

  /** The atoms, once for each time that they occur. */
  Stream<Atom> atoms();

  static Formula and(Formula... operands) {
    return and(List.of(operands));
  }

  static Formula and(List<Formula> operands) {
    List<Formula> flat =
        operands.stream()
            .flatMap(
                operand -> operand instanceof And and ? and.operands.stream() : Stream.of(operand))
            .distinct()
            .toList();
    return flat.contains(FALSE) ? FALSE : flat.size() == 1 ? flat.get(0) : new And(flat);
  }

  static Formula or(Formula... operands) {
    return or(List.of(operands));
  }

  static Formula or(List<Formula> operands) {
    List<Formula> flat =
        operands.stream()
            .flatMap(
                operand -> operand instanceof Or or ? or.operands.stream() : Stream.of(operand))
            .distinct()
            .toList();
    return flat.contains(TRUE) ? TRUE : flat.size() == 1 ? flat.get(0) : new Or(flat);
  }

  static Formula not(Formula operand) {
    if (operand instanceof Not not) {
      return not.operand;
    }
    return operand.equals(TRUE) ? FALSE : operand.equals(FALSE) ? TRUE : new Not(operand);
  }

  /** All operands hold. */
  record And(List<Formula> operands) implements Formula {
    @Override
    public Stream<Atom> atoms() {
      return operands.stream().flatMap(Formula::atoms);
    }
  }

  /** Some operand holds. */
  record Or(List<Formula> operands) implements Formula {
    @Override
    public Stream<Atom> atoms() {
      return operands.stream().flatMap(Formula::atoms);
    }
  }

  /** The operand does not hold. */
  record Not(Formula operand) implements Formula {
    @Override
    public Stream<Atom> atoms() {
      return operand.atoms();
    }
  }

  /** A formula with no parts. */
  sealed interface Atom extends Formula {
    /** The terms and constants that it reads. */
    Stream<Scalar> leaves();

    @Override
    default Stream<Atom> atoms() {
      return Stream.of(this);
    }
  }

  /** An atom that selects rows of one input, or is constant. */
  sealed interface Selection extends Atom {
    Scalar scalar();

    @Override
    default Stream<Scalar> leaves() {
      return Stream.of(scalar());
    }
  }

  /** A term or constant is TRUE. */
  record IsTrue(Scalar scalar) implements Selection {}

  /** A term or constant is NULL. */
  record IsNull(Scalar scalar) implements Selection {}

  /**
   * The left side is less than the right or, unless strict, equal; neither is NULL or NaN.
   *
   * @param asWritten the same comparison, for the host to evaluate
   */
  record Less(Arithmetic left, Arithmetic right, boolean strict, Scalar asWritten) implements Atom {
    @Override
    public Stream<Scalar> leaves() {
      return Stream.concat(left.leaves(), right.leaves());
    }

    /** Whether it compares two terms with no arithmetic. */
    public boolean isDirect() {
      return left.leaf() != null && right.leaf() != null;
    }
  }

  /**
   * Terms of two inputs are equal, as in a hash join.
   *
   * @param negation the opposite in other atoms; null if the equality is never negated
   */
  record Equal(Scalar left, Scalar right, boolean nullsMatch, @Nullable Formula negation)
      implements Atom {
    @Override
    public Stream<Scalar> leaves() {
      return Stream.of(left, right);
    }
  }
}
