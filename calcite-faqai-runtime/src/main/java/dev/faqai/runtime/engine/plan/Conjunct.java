// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import java.io.Serializable;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A condition that must be TRUE.
 *
 * @param formula the same condition in atoms, or null if it can only be tested row by row
 */
@API(status = API.Status.INTERNAL)
public record Conjunct(Scalar asWritten, @Nullable Formula formula) implements Serializable {
  public Stream<Formula.Atom> atoms() {
    return formula == null ? Stream.empty() : formula.atoms();
  }

  /** The formulas whose conjunction it is; none if it has no formula. */
  public Stream<Formula> operands() {
    return formula instanceof Formula.And and
        ? and.operands().stream()
        : Stream.ofNullable(formula);
  }

  /** The equalities that hold wherever it does. */
  public Stream<Formula.Equal> equalities() {
    return operands().filter(Formula.Equal.class::isInstance).map(Formula.Equal.class::cast);
  }
}
