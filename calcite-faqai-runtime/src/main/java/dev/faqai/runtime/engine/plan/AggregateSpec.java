// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * One aggregate.
 *
 * @param name the aggregate as the user would write it, for messages
 * @param filter which rows of the join it takes
 * @param pieces disjoint cases that cover every row of the join; null if the arguments can only be
 *     evaluated row by row
 */
@API(status = API.Status.INTERNAL)
public record AggregateSpec(
    String name,
    AggregateFunction function,
    ValueType type,
    boolean distinct,
    List<Scalar> arguments,
    List<Conjunct> filter,
    @Nullable List<Piece> pieces)
    implements Serializable {
  public AggregateSpec withFunction(AggregateFunction other, ValueType newType) {
    return new AggregateSpec(name, other, newType, distinct, arguments, filter, pieces);
  }

  /** The atoms of its filter and guards. */
  public Stream<Formula.Atom> atoms() {
    return Stream.concat(
        filter.stream().flatMap(Conjunct::atoms),
        Stream.ofNullable(pieces).flatMap(List::stream).flatMap(piece -> piece.guard.atoms()));
  }

  /** The terms and constants of its pieces' arguments. */
  public Stream<Scalar> leaves() {
    return Stream.ofNullable(pieces)
        .flatMap(List::stream)
        .flatMap(piece -> piece.arguments.stream())
        .flatMap(Arithmetic::leaves);
  }

  /** The field whose distinct values it takes, if its only argument is a field. */
  public Optional<Scalar.Field> distinctField() {
    return distinct
            && arguments.size() == 1
            && arguments.get(0).shortcut() instanceof Scalar.Identity
        ? Optional.of(arguments.get(0).fields().get(0))
        : Optional.empty();
  }

  /** Where the guard holds, the arguments are this arithmetic. */
  public record Piece(Formula guard, List<Arithmetic> arguments) implements Serializable {}
}
