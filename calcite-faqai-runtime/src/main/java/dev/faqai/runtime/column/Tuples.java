// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.exec.Execution;
import java.util.Arrays;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * An immutable list of tuples, held as a column for each variable. A variable's values are dense
 * codes below its domain size. The same tuple may occur more than once.
 */
@API(status = API.Status.INTERNAL)
public final class Tuples {
  private final int size;
  private final long variables;
  private final long identifying;
  private final boolean distinct;
  private final Codes[] columns;

  private Tuples(int size, long variables, long identifying, boolean distinct, Codes[] columns) {
    this.size = size;
    this.variables = variables;
    this.identifying = identifying;
    this.distinct = distinct;
    this.columns = columns;
  }

  /** Returns tuples with no variable yet. */
  public static Tuples of(int size) {
    return new Tuples(size, 0, 0, size <= 1, new Codes[0]);
  }

  /** Adds a variable with the given code for each tuple. */
  public Tuples with(int variable, int[] codes, int domain) {
    return with(variable, new Codes(codes, domain), 0);
  }

  /** Adds a variable that differs from tuple to tuple; without codes, it is the position. */
  public Tuples withIdentifier(int variable, int @Nullable [] codes, int domain) {
    return with(variable, new Codes(codes, domain), Variables.of(variable));
  }

  /** Adds some variables of {@code source}: each tuple gets the codes of its entry in the rows. */
  public Tuples withColumns(Execution execution, Tuples source, long added, int[] rows) {
    Tuples extended = this;
    for (int variable : Variables.list(added)) {
      int[] codes = Rows.gather(execution, source.column(variable), rows);
      extended = extended.with(variable, codes, source.domain(variable));
    }
    return extended;
  }

  private Tuples with(int variable, Codes codes, long identifier) {
    Codes[] extended = Arrays.copyOf(columns, Math.max(columns.length, variable + 1));
    extended[variable] = codes;
    return new Tuples(
        size,
        variables | Variables.of(variable),
        identifying | identifier,
        distinct || identifier != 0,
        extended);
  }

  /** Returns the same tuples, with the caller's promise that no two are equal. */
  public Tuples knownDistinct() {
    return new Tuples(size, variables, identifying, true, columns);
  }

  public int size() {
    return size;
  }

  public long variables() {
    return variables;
  }

  /** The variables that are each known to differ from tuple to tuple. */
  public long identifying() {
    return identifying;
  }

  /** Whether it is known that no two tuples agree on the given variables. */
  public boolean isDistinctOn(long subset) {
    return (identifying & subset) != 0 || (distinct && Variables.covers(subset, variables));
  }

  public int domain(int variable) {
    return columns[variable].domain;
  }

  /** Returns a variable's codes, which the caller must not change. */
  public int[] column(int variable) {
    int[] codes = columns[variable].values;
    return codes == null ? Rows.all(size) : codes;
  }

  public int code(int variable, int row) {
    int[] codes = columns[variable].values;
    return codes == null ? row : codes[row];
  }

  /** Returns, for each tuple, the entry of {@code values} at its code; perhaps not a copy. */
  public long[] lookUp(Execution execution, int variable, long[] values) {
    int[] codes = columns[variable].values;
    return codes == null ? values : Rows.gather(execution, values, codes);
  }

  /** Writes one tuple into {@code binding}, which is indexed by variable. */
  public void bind(int row, int[] binding) {
    for (long rest = variables; rest != 0; rest &= rest - 1) {
      int variable = Long.numberOfTrailingZeros(rest);
      binding[variable] = code(variable, row);
    }
  }

  /** Drops the other variables, and no tuple. */
  public Tuples keep(long subset) {
    Codes[] kept = new Codes[columns.length];
    for (int variable : Variables.list(variables & subset)) {
      kept[variable] = columns[variable];
    }
    return new Tuples(size, variables & subset, identifying & subset, isDistinctOn(subset), kept);
  }

  /** Returns the given tuples; no row may be named twice. */
  public Tuples select(Execution execution, int[] rows) {
    Codes[] selected = new Codes[columns.length];
    for (int variable : Variables.list(variables)) {
      int[] codes = columns[variable].values;
      selected[variable] =
          new Codes(codes == null ? rows : Rows.gather(execution, codes, rows), domain(variable));
    }
    return new Tuples(rows.length, variables, identifying, distinct, selected);
  }

  /** Returns the distinct tuples over the variables that are also in {@code subset}. */
  public Tuples project(Execution execution, long subset) {
    if (isDistinctOn(subset)) {
      return keep(subset);
    }
    KeyIndex index = new KeyIndex(execution, this, subset & variables);
    return keep(subset).select(execution, index.firstRows()).knownDistinct();
  }

  /** Returns the rows that agree with some tuple of {@code other} on the shared variables. */
  public int[] rowsMatching(Execution execution, Tuples other) {
    KeyIndex index = new KeyIndex(execution, other, variables & other.variables);
    int[] sizes = index.sizes();
    int[] keys = index.find(this);
    return Rows.where(
        size,
        row -> {
          int key = keys == null ? 0 : keys[row];
          return key >= 0 && sizes[key] > 0;
        });
  }

  public long bytes() {
    return (long) size * Integer.BYTES * Long.bitCount(variables);
  }

  private record Codes(int @Nullable [] values, int domain) {}
}
