// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.run;

import com.google.common.collect.FluentIterable;
import com.google.common.collect.Lists;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.PartitionKey;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Variant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The chunks of every input, each of which can be fetched any number of times. */
final class Inputs {
  private final List<Chunks> inputs;
  private final List<PartitionKey> keys;
  private final Optional<Scalar.Field> partitionedBy;
  private final boolean onlyRound;
  private final @Nullable Chunk[] fetched;
  private final int[] fetchedIndex;

  /**
   * The inputs of the {@code keys} are partitioned by them, and no value of {@code partitionedBy}
   * is in two chunks.
   */
  Inputs(
      List<Chunks> inputs,
      List<PartitionKey> keys,
      Optional<Scalar.Field> partitionedBy,
      boolean onlyRound) {
    this.inputs = inputs;
    this.keys = keys;
    this.partitionedBy = partitionedBy;
    this.onlyRound = onlyRound;
    fetched = new Chunk[inputs.size()];
    fetchedIndex = new int[inputs.size()];
  }

  /** At least one, which may be empty. */
  int chunkCount(int input) {
    return inputs.get(input).count();
  }

  int rowCount(int input, int chunk) {
    return chunk == Chunks.PADDING ? 1 : inputs.get(input).get(chunk).rows();
  }

  /** Whether each input is one chunk, and no other round follows. */
  boolean areWhole() {
    return onlyRound && inputs.stream().allMatch(chunks -> chunks.count() == 1);
  }

  /** Whether, for any one group, the values that an aggregate takes each lie in a single chunk. */
  boolean arePartitionedFor(AggregateSpec aggregate) {
    return partitionedBy.isPresent() && partitionedBy.equals(aggregate.distinctField());
  }

  /** Returns the very same object as the last call for this input, if the index is the same. */
  Chunk chunk(int input, int index) {
    Chunk chunk = fetched[input];
    if (chunk == null || fetchedIndex[input] != index) {
      fetched[input] = null;
      chunk = inputs.get(input).get(index).fetch();
      fetched[input] = chunk;
      fetchedIndex[input] = index;
    }
    return chunk;
  }

  /**
   * Returns, lazily, the ways to add a chunk of each real input of a variant to some fixed ones.
   * Chunks of different partitions are not combined where the variant equates their keys.
   */
  Iterable<Map<Integer, Integer>> combinations(Variant variant, Map<Integer, Integer> fixed) {
    List<Long> ties = keys.stream().flatMap(key -> key.tiedIn(variant).stream()).toList();
    FluentIterable<Map<Integer, Integer>> combinations = FluentIterable.from(List.of(fixed));
    for (int input : Variables.list(variant.realInputs())) {
      long tied = ties.stream().filter(tie -> Variables.contains(tie, input)).findAny().orElse(0L);
      if (!fixed.containsKey(input)) {
        combinations = combinations.transformAndConcat(chosen -> extend(chosen, input, tied));
      }
    }
    return combinations;
  }

  private List<Map<Integer, Integer>> extend(Map<Integer, Integer> chosen, int input, long tied) {
    int partition =
        chosen.entrySet().stream()
            .filter(other -> Variables.contains(tied, other.getKey()))
            .mapToInt(other -> inputs.get(other.getKey()).partitionOf(other.getValue()))
            .max()
            .orElse(Chunks.ANY);
    return Lists.transform(
        inputs.get(input).meeting(partition),
        chunk -> {
          Map<Integer, Integer> more = new TreeMap<>(chosen);
          more.put(input, chunk);
          return more;
        });
  }
}
