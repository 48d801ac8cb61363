// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import com.google.common.collect.Streams;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
    List<AggregateSpec> aggregates)
    implements Serializable {
  /** Every condition of the join, including those that only a lookup tests. */
  public Stream<Conjunct> conjuncts() {
    return Variant.withSearched(variants)
        .flatMap(variant -> variant.conjuncts().stream())
        .distinct();
  }

  /** The scalars that the keys and aggregates may evaluate on the rows of the join. */
  public Stream<Scalar> resultScalars() {
    return Streams.concat(
        keys.stream().flatMap(Scalar::withChoices),
        aggregates.stream().flatMap(aggregate -> aggregate.arguments().stream()),
        aggregates.stream().flatMap(AggregateSpec::leaves),
        aggregates.stream().flatMap(AggregateSpec::atoms).flatMap(Formula.Atom::leaves));
  }

  /** Every lookup, at any depth. */
  public Set<Variant.Lookup> lookups() {
    return Variant.lookupsOf(variants);
  }

  /** The atoms of the conditions, and of the aggregates' filters and guards. */
  public Stream<Formula.Atom> atoms() {
    return Stream.concat(
        conjuncts().flatMap(Conjunct::atoms), aggregates.stream().flatMap(AggregateSpec::atoms));
  }

  /**
   * For {@link Output#ROWS}, the inputs whose rows are listed. If the keys read just one, the
   * others only multiply its rows; otherwise all variables are free, which never raises the width.
   */
  public long listedInputs() {
    long read = Scalar.inputsOf(keys);
    return Long.bitCount(read) > 1 ? variants.get(0).inputs() : read;
  }

  /**
   * The field of a DISTINCT aggregate that may be summed over ranges, if there is one. That sum is
   * linear in the field's input only while no value is in two chunks.
   */
  public Optional<Scalar.Field> fieldToPartitionBy() {
    return aggregates.stream()
        .flatMap(aggregate -> aggregate.distinctField().stream())
        .filter(
            field ->
                inputs.size() == 2
                    && (output == Output.GROUPS || field.input() == 1)
                    && conjuncts().flatMap(Conjunct::atoms).anyMatch(Formula.Less.class::isInstance)
                    && variants.stream().filter(variant -> variant.reads(field.input())).count()
                        == 1)
        .findFirst();
  }

  /** Whether the answer over any partition of an input is the merge of the parts' answers. */
  public boolean isLinearIn(int input) {
    return (output != Output.PER_ROW || input == 0)
        && variants.stream().allMatch(variant -> variant.reads(input));
  }
}
