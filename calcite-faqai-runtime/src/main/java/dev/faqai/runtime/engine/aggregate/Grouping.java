// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.bind.Answers;
import dev.faqai.runtime.engine.bind.Binder;
import dev.faqai.runtime.engine.bind.Conjunction;
import dev.faqai.runtime.engine.bind.FreeVariables;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.Branch;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Decides which group each row of the join belongs to. Groups are numbered from 0. */
@API(status = API.Status.INTERNAL)
public abstract class Grouping {
  private Grouping() {}

  /** Groups by the values of some keys, which stand at the given positions of a result row. */
  public static Grouping byKeys(List<Scalar> keys, List<Integer> positions) {
    List<Scalar> own = positions.stream().map(keys::get).toList();
    return new ByKeys(
        own, Ints.toArray(positions), new TupleDictionary(own.stream().map(Scalar::type).toList()));
  }

  /** Makes a group of each row of a chunk of the first input, whose fields the keys are. */
  public static Grouping byRow(Chunk chunk, List<Scalar> keys) {
    return new ByRow(chunk, keys);
  }

  /** Splits some branches on one scope, at least one, wherever that makes the keys simpler. */
  List<Part> parts(List<Conjunction> branches) {
    return List.of(new Part(this, branches));
  }

  /** Returns free variables that tell apart the groups, and the values of some more scalars. */
  abstract FreeVariables freeVariables(Scope scope, List<Scalar> more);

  abstract int[] groupsOf(Scope scope, Answers answers);

  /** Whether a group exists only if the join has a row for it. */
  abstract boolean needsRows();

  /** Whether answers that differ in a free variable are always in different groups. */
  abstract boolean isDirect(Scope scope);

  abstract int size();

  abstract void readKeys(int group, @Nullable Object[] row);

  abstract boolean hasKey(Scalar key);

  /** The types of the values that identify a group even after {@link #clear}. */
  abstract List<ValueType> identityTypes();

  /** Writes a group's identity to the start of a row. */
  abstract void identify(int group, @Nullable Object[] row);

  /** Returns the group, perhaps a new one, with whose identity a row starts. */
  abstract int find(@Nullable Object[] row);

  /** Forgets the groups; only for a grouping that {@link #needsRows}, as the others' are fixed. */
  abstract void clear();

  abstract long bytes();

  /** Some branches on one scope, and how to find the groups of their rows. */
  record Part(Grouping grouping, List<Conjunction> branches) {
    Binder binder() {
      return branches.get(0).binder();
    }

    Scope scope() {
      return binder().scope();
    }
  }

  private static final class ByKeys extends Grouping {
    private final List<Scalar> keys;
    private final int[] positions;
    private final TupleDictionary groups;

    ByKeys(List<Scalar> keys, int[] positions, TupleDictionary groups) {
      this.keys = keys;
      this.positions = positions;
      this.groups = groups;
    }

    @Override
    List<Part> parts(List<Conjunction> branches) {
      for (int i = 0; i < keys.size(); i++) {
        List<Part> parts =
            keys.get(i).shortcut() instanceof Scalar.Choice choice
                ? byChoice(i, choice, branches)
                : null;
        if (parts != null
            && parts.stream().mapToInt(part -> part.branches.size()).sum() <= Branch.LIMIT) {
          return parts.stream()
              .flatMap(part -> part.grouping.parts(part.branches).stream())
              .toList();
        }
      }
      return super.parts(branches);
    }

    /** Returns null if the data does not allow the guards to be searched for. */
    private @Nullable List<Part> byChoice(
        int key, Scalar.Choice choice, List<Conjunction> branches) {
      List<Part> parts = new ArrayList<>();
      for (int i = 0; i < choice.guards().size(); i++) {
        Formula guard = choice.guards().get(i);
        List<Conjunction> guarded =
            branches.get(0).binder().canBind(guard.atoms())
                ? Branch.split(branches, guard, true)
                : null;
        if (guarded == null) {
          return null;
        } else if (!guarded.isEmpty()) {
          List<Scalar> chosen = new ArrayList<>(keys);
          chosen.set(key, choice.values().get(i));
          parts.add(new Part(new ByKeys(chosen, positions, groups), guarded));
        }
      }
      return parts;
    }

    @Override
    FreeVariables freeVariables(Scope scope, List<Scalar> more) {
      return new FreeVariables(scope, 0, Stream.concat(keys.stream(), more.stream()).toList());
    }

    @Override
    int[] groupsOf(Scope scope, Answers answers) {
      return groups.addAll(scope, keys, answers);
    }

    @Override
    boolean needsRows() {
      return !keys.isEmpty();
    }

    @Override
    boolean isDirect(Scope scope) {
      return keys.stream()
          .allMatch(key -> key.isConstant() || (key.isTerm() && scope.isDefined(key)));
    }

    @Override
    int size() {
      return groups.size();
    }

    @Override
    void readKeys(int group, @Nullable Object[] row) {
      groups.read(group, row, positions);
    }

    @Override
    boolean hasKey(Scalar key) {
      return keys.contains(key);
    }

    @Override
    List<ValueType> identityTypes() {
      return groups.types();
    }

    @Override
    void identify(int group, @Nullable Object[] row) {
      groups.save(group, row);
    }

    @Override
    int find(@Nullable Object[] row) {
      return groups.add(row);
    }

    @Override
    void clear() {
      groups.clear();
    }

    @Override
    long bytes() {
      return groups.bytes();
    }
  }

  private static final class ByRow extends Grouping {
    private final int size;
    private final Column[] columns;

    ByRow(Chunk chunk, List<Scalar> keys) {
      size = chunk.size();
      columns =
          keys.stream()
              .map(key -> chunk.columns().get(key.fields().get(0).index()))
              .toArray(Column[]::new);
    }

    @Override
    FreeVariables freeVariables(Scope scope, List<Scalar> more) {
      return new FreeVariables(scope, Variables.of(0), more);
    }

    @Override
    int[] groupsOf(Scope scope, Answers answers) {
      return answers.rows(0);
    }

    @Override
    boolean needsRows() {
      return false;
    }

    @Override
    boolean isDirect(Scope scope) {
      return true;
    }

    @Override
    int size() {
      return size;
    }

    @Override
    void readKeys(int group, @Nullable Object[] row) {
      for (int i = 0; i < columns.length; i++) {
        row[i] = columns[i].get(group);
      }
    }

    @Override
    boolean hasKey(Scalar key) {
      return true;
    }

    @Override
    List<ValueType> identityTypes() {
      return List.of(ValueType.INTEGER);
    }

    @Override
    void identify(int group, @Nullable Object[] row) {
      row[0] = group;
    }

    @Override
    int find(@Nullable Object[] row) {
      return (Integer) requireNonNull(row[0]);
    }

    @Override
    void clear() {}

    @Override
    long bytes() {
      return 0;
    }
  }
}
