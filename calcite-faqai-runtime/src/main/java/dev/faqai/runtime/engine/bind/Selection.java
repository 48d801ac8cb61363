// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** A set of rows for each input of a join. Immutable. */
@API(status = API.Status.INTERNAL)
public record Selection(SortedMap<Integer, BitSet> byInput) {
  static Selection all(Map<Integer, Integer> sizes) {
    SortedMap<Integer, BitSet> byInput = new TreeMap<>();
    sizes.forEach(
        (input, size) -> byInput.computeIfAbsent(input, unused -> new BitSet(size)).set(0, size));
    return new Selection(byInput);
  }

  public Set<Integer> inputs() {
    return byInput.keySet();
  }

  /** The rows of an input; not to be changed. */
  public BitSet of(int input) {
    return requireNonNull(byInput.get(input));
  }

  /** Whether the join is empty because some input is. */
  public boolean isEmpty() {
    return byInput.values().stream().anyMatch(BitSet::isEmpty);
  }

  public Selection keep(int input, BitSet rows) {
    return change(input, copy -> copy.and(rows));
  }

  public Selection drop(int input, BitSet rows) {
    return of(input).intersects(rows) ? change(input, copy -> copy.andNot(rows)) : this;
  }

  public Selection none() {
    return change(byInput.firstKey(), BitSet::clear);
  }

  public Selection intersect(Selection other) {
    return combine(other, BitSet::and);
  }

  /** Returns the rows that are in either, for each input by itself. */
  public Selection union(Selection other) {
    return combine(other, BitSet::or);
  }

  // Selections share their sets, so identity is a cheap test of "unchanged".
  @SuppressWarnings("ReferenceEquality")
  private Selection combine(Selection other, BiConsumer<BitSet, BitSet> operation) {
    Selection result = this;
    for (int input : inputs()) {
      result =
          of(input) == other.of(input)
              ? result
              : result.change(input, copy -> operation.accept(copy, other.of(input)));
    }
    return result;
  }

  private Selection change(int input, Consumer<BitSet> change) {
    BitSet copy = (BitSet) of(input).clone();
    change.accept(copy);
    SortedMap<Integer, BitSet> changed = new TreeMap<>(byInput);
    changed.put(input, copy);
    return new Selection(changed);
  }

  /** The size of the inputs' cross product, which bounds that of any join. */
  public BigInteger product() {
    return byInput.values().stream()
        .map(rows -> BigInteger.valueOf(rows.cardinality()))
        .reduce(BigInteger.ONE, BigInteger::multiply);
  }

  public int[] toArray(int input) {
    BitSet rows = of(input);
    int[] array = new int[rows.cardinality()];
    int next = 0;
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      array[next++] = row;
    }
    return array;
  }
}
