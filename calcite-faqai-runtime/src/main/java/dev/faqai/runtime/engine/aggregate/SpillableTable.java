// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.ValueType;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A hash table whose entries can be written out as rows, and merged from such rows again. */
interface SpillableTable {
  /** The types of a row: those of the key, and then those of the state. */
  List<ValueType> types();

  int keyCount();

  int size();

  long bytes();

  void save(int entry, @Nullable Object[] row);

  void merge(@Nullable Object[] row);

  void clear();
}
