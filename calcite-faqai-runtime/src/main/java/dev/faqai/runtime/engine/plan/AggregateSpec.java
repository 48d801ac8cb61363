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
    Kind kind,
    ValueType type,
    boolean distinct,
    List<Scalar> arguments,
    List<Conjunct> filter,
    @Nullable List<Piece> pieces)
    implements Serializable {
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

  /** The aggregate functions. All skip a row in which an argument is NULL. */
  public enum Kind {
    COUNT,
    SUM,
    /** A sum that is zero rather than NULL over no rows. */
    SUM0,
    AVG,
    VAR_POP,
    VAR_SAMP,
    STDDEV_POP,
    STDDEV_SAMP,
    COVAR_POP,
    COVAR_SAMP,
    REGR_SXX,
    REGR_SYY,
    MIN,
    MAX,
    ARG_MIN,
    ARG_MAX,
    BIT_AND,
    BIT_OR,
    BIT_XOR,
    /** Whether there is a row. */
    EXISTS,
    /** A bit for each argument, a key, that the grouping set lacks. */
    GROUPING;

    /** The highest power of an argument that it sums. */
    public int degree() {
      return switch (this) {
        case VAR_POP,
            VAR_SAMP,
            STDDEV_POP,
            STDDEV_SAMP,
            COVAR_POP,
            COVAR_SAMP,
            REGR_SXX,
            REGR_SYY ->
            2;
        default -> 1;
      };
    }

    /** Whether a row that comes twice changes nothing. */
    public boolean isIdempotent() {
      return switch (this) {
        case MIN, MAX, ARG_MIN, ARG_MAX, BIT_AND, BIT_OR, EXISTS, GROUPING -> true;
        default -> false;
      };
    }
  }
}
