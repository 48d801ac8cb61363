// SPDX-License-Identifier: Apache-2.0
package dev.faqai.plan;

import dev.faqai.runtime.column.Variables;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * All that the executor knows of an operator. Immutable, so that one serves every execution.
 *
 * @param inputs the types of each input's fields
 * @param variants the inner joins whose disjoint union is the join
 * @param groupingSets for {@link Output#GROUPS}, the positions of each set's keys
 */
@API(status = API.Status.INTERNAL)
public record QueryPlan(
    List<List<ValueType>> inputs,
    List<Variant> variants,
    Output output,
    List<Scalar> keys,
    List<List<Integer>> groupingSets,
    List<Measure> measures)
    implements Serializable {
  /** Every condition of the join, including those that only a lookup tests. */
  public Stream<Conjunct> conjuncts() {
    return variants.stream()
        .flatMap(Variant::withSearched)
        .flatMap(variant -> variant.conjuncts().stream())
        .distinct();
  }

  /**
   * For {@link Output#ROWS}, the inputs whose rows are listed. If the keys read just one, the
   * others only multiply its rows; otherwise all variables are free, which never raises the width.
   */
  public long listedInputs() {
    long read = keys.stream().mapToLong(Scalar::inputs).reduce(0, (x, y) -> x | y);
    return Long.bitCount(read) > 1 ? variants.get(0).inputs() : read;
  }

  /** Whether the answer over any partition of an input is the merge of the parts' answers. */
  public boolean isLinearIn(int input) {
    return (output != Output.PER_ROW || input == 0)
        && variants.stream()
            .allMatch(variant -> Variables.contains(variant.inputs() & ~variant.padded(), input));
  }
}
