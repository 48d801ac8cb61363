// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Memory;
import java.util.ArrayList;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The groups that are in memory, each with the state of every aggregate. */
final class GroupTable implements SpillableTable {
  private final Grouping grouping;
  private final List<Accumulator> accumulators;
  private final List<ValueType> types;
  private final int[] offsets;
  private int capacity;

  GroupTable(Grouping grouping, List<Accumulator> accumulators) {
    this.grouping = grouping;
    this.accumulators = accumulators;
    types = new ArrayList<>(grouping.identityTypes());
    offsets = new int[accumulators.size()];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = types.size();
      types.addAll(accumulators.get(i).stateTypes());
    }
    makeRoom();
  }

  /** Gives a state to the groups that the grouping has found since the last call. */
  void makeRoom() {
    if (grouping.size() > capacity) {
      resize(Memory.arrayLength(Math.max(grouping.size(), capacity * 3L / 2)));
    }
  }

  private void resize(int newCapacity) {
    capacity = newCapacity;
    accumulators.forEach(accumulator -> accumulator.resize(newCapacity));
  }

  /** Returns the group, perhaps a new one, with whose identity a row starts. */
  int find(@Nullable Object[] row) {
    int group = grouping.find(row);
    makeRoom();
    return group;
  }

  @Override
  public List<ValueType> types() {
    return types;
  }

  @Override
  public int keyCount() {
    return grouping.identityTypes().size();
  }

  @Override
  public int size() {
    return grouping.size();
  }

  @Override
  public long bytes() {
    return grouping.bytes() + accumulators.stream().mapToLong(Accumulator::bytes).sum();
  }

  @Override
  public void save(int group, @Nullable Object[] row) {
    grouping.identify(group, row);
    for (int i = 0; i < offsets.length; i++) {
      accumulators.get(i).save(group, row, offsets[i]);
    }
  }

  @Override
  public void merge(@Nullable Object[] row) {
    int group = find(row);
    for (int i = 0; i < offsets.length; i++) {
      accumulators.get(i).merge(group, row, offsets[i]);
    }
  }

  @Override
  public void clear() {
    grouping.clear();
    resize(0);
  }
}
