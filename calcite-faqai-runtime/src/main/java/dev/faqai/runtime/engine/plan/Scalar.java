// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import com.google.common.collect.Streams;
import dev.faqai.runtime.column.Variables;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * An expression that the host evaluates. One that reads a single input is a <i>term</i>, and
 * becomes a column. Scalars of one plan are equal if their ids are.
 *
 * @param id its position in the host's list of expressions
 * @param fields the fields that it reads
 * @param shortcut how to get its value without the host, if that is possible
 * @param canFail whether evaluating it may throw
 * @param costly whether evaluating it on a row may cost more than finding out if the row joins
 */
@API(status = API.Status.INTERNAL)
public record Scalar(
    int id,
    ValueType type,
    List<Field> fields,
    @Nullable Shortcut shortcut,
    boolean canFail,
    boolean costly)
    implements Serializable {
  /** The inputs that it reads, as a bit mask. */
  public long inputs() {
    return Variables.union(fields, field -> Variables.of(field.input));
  }

  public static long inputsOf(Collection<Scalar> scalars) {
    return Variables.union(scalars, Scalar::inputs);
  }

  public boolean isConstant() {
    return fields.isEmpty();
  }

  public boolean isTerm() {
    return Long.bitCount(inputs()) == 1;
  }

  /** The input of a term. */
  public int input() {
    return fields.get(0).input;
  }

  /** This scalar and, if it is a {@link Choice}, those that its guards and values are made of. */
  Stream<Scalar> withChoices() {
    return shortcut instanceof Choice choice
        ? Streams.concat(
            Stream.of(this),
            choice.values.stream(),
            choice.guards.stream().flatMap(Formula::atoms).flatMap(Formula.Atom::leaves))
        : Stream.of(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scalar scalar && scalar.id == id;
  }

  @Override
  public int hashCode() {
    return id;
  }

  /** A field of an input. */
  public record Field(int input, int index) implements Serializable {}

  /** What is known of a scalar, to spare the host from evaluating it. */
  public sealed interface Shortcut extends Serializable {}

  /** The scalar is its only field. */
  public record Identity() implements Shortcut {}

  /** The scalar is this value. */
  public record Literal(@Nullable Serializable value) implements Shortcut {}

  /** The scalar is the value of whichever of some disjoint guards holds. */
  public record Choice(List<Formula> guards, List<Scalar> values) implements Shortcut {}

  /** The scalar is an integer term plus a number, as long as that fits its type. */
  public record Offset(Scalar base, long delta) implements Shortcut {}
}
