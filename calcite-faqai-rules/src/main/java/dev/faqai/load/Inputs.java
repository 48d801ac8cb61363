// SPDX-License-Identifier: Apache-2.0
package dev.faqai.load;

import dev.faqai.plan.Measure;
import dev.faqai.plan.Scalar;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The chunks of every input, each of which can be fetched any number of times. */
@API(status = API.Status.INTERNAL)
public final class Inputs {
  private final List<Source.Use> uses;
  private final List<List<Supplier<Chunk>>> sources;
  private final boolean onlyRound;
  private final Optional<Scalar.Field> partitionedBy;
  private final @Nullable Chunk[] fetched;
  private final int[] fetchedIndex;

  Inputs(
      List<Source.Use> uses,
      List<List<Supplier<Chunk>>> sources,
      boolean onlyRound,
      Optional<Scalar.Field> partitionedBy) {
    this.partitionedBy = partitionedBy;
    this.uses = uses;
    this.sources = sources;
    this.onlyRound = onlyRound;
    fetched = new Chunk[uses.size()];
    fetchedIndex = new int[uses.size()];
  }

  /** At least one, which may be empty. */
  public int chunkCount(int input) {
    return sources.get(uses.get(input).source()).size();
  }

  /** Whether each input is one chunk, and no other round follows. */
  public boolean areWhole() {
    return onlyRound && sources.stream().allMatch(chunks -> chunks.size() == 1);
  }

  /** Whether, for any one group, the values that a measure takes each lie in a single chunk. */
  public boolean arePartitionedFor(Measure measure) {
    return partitionedBy.isPresent() && partitionedBy.equals(measure.distinctField());
  }

  /** Returns the very same object as the last call for this input, if the index is the same. */
  public Chunk chunk(int input, int index) {
    Chunk chunk = fetched[input];
    if (chunk == null || fetchedIndex[input] != index) {
      Source.Use use = uses.get(input);
      chunk = sources.get(use.source()).get(index).get().project(use.fields());
      fetched[input] = chunk;
      fetchedIndex[input] = index;
    }
    return chunk;
  }
}
