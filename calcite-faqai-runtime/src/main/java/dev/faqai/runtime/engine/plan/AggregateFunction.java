// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apiguardian.api.API;

/** What planners and hosts may ask of an aggregate function. */
@API(status = API.Status.INTERNAL)
public interface AggregateFunction extends Serializable {
  AggregateKind kind();

  /** The functions of SQL that it computes, by the names of Calcite's {@code SqlKind}. */
  default Set<String> sqlNames() {
    return Set.of(kind().name());
  }

  boolean accepts(List<ValueType> arguments, ValueType result);

  /** Whether a row that comes twice changes nothing. */
  boolean isIdempotent();

  /** The highest power of an argument that it sums. */
  default int degree() {
    return 1;
  }

  /** Whether lanes can carry it for such arguments, unless the data may overflow. */
  default boolean factorizes(List<Arithmetic> arguments) {
    return arguments.stream().allMatch(argument -> Polynomial.of(argument) != null);
  }

  /** How it follows from disjoint parts of a join, if it does. */
  Optional<Split> split();

  /** The results that each part gives for the same arguments, and the step after their merge. */
  record Split(Finish finish, List<PartialResult> partials) implements Serializable {
    public static Split into(PartialResult partial) {
      return new Split(Finish.IDENTITY, List.of(partial));
    }
  }

  /** The step from merged partial results to the function's own. */
  enum Finish {
    IDENTITY,
    /** The host divides a sum by a count. */
    MEAN,
    /** The result is taken as a DOUBLE, which the host rounds to the function's type. */
    CAST_FROM_DOUBLE
  }
}
