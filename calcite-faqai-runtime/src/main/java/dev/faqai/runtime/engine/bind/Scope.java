// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.Maps;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.BranchHypergraph;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Scalars;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Some rows of one chunk of each input that takes part in a join. Input {@code i} has the runtime
 * variable {@code i}, whose code is a row's position in its chunk.
 */
@API(status = API.Status.INTERNAL)
public final class Scope {
  private final Execution execution;
  private final Scalars scalars;
  private final Map<Integer, Terms> terms;
  private final Consumer<BranchHypergraph.Choice> choices;
  private final Selection rows;
  private final Map<Scalar, Optional<Object>> constants = new HashMap<>();

  /** Takes all rows of the given chunks, by input. */
  public Scope(Execution execution, Scalars scalars, Map<Integer, Terms> terms) {
    this(execution, scalars, terms, choice -> {});
  }

  /** Also tells of the decompositions that are chosen on these rows. */
  public Scope(
      Execution execution,
      Scalars scalars,
      Map<Integer, Terms> terms,
      Consumer<BranchHypergraph.Choice> choices) {
    this(
        execution,
        scalars,
        terms,
        choices,
        Selection.all(Maps.transformValues(terms, chunk -> chunk.chunk().size())));
  }

  private Scope(
      Execution execution,
      Scalars scalars,
      Map<Integer, Terms> terms,
      Consumer<BranchHypergraph.Choice> choices,
      Selection rows) {
    this.choices = choices;
    this.execution = execution;
    this.scalars = scalars;
    this.terms = terms;
    this.rows = rows;
  }

  public Execution execution() {
    return execution;
  }

  Consumer<BranchHypergraph.Choice> choices() {
    return choices;
  }

  public Selection rows() {
    return rows;
  }

  /** Returns the scope in which an input has only some rows, and costly terms only on those. */
  public Scope narrowedTo(int input, BitSet some) {
    Map<Integer, Terms> narrowed = new TreeMap<>(terms);
    narrowed.put(input, terms(input).onlyOn(some));
    return new Scope(execution, scalars, narrowed, choices, rows.keep(input, some));
  }

  /** Whether a scalar is a costly term whose values have not been computed yet. */
  public boolean isOutstanding(Scalar scalar) {
    return scalar.costly() && scalar.isTerm() && !terms(scalar.input()).isEvaluated(scalar);
  }

  public int size(int input) {
    return terms(input).chunk().size();
  }

  private Terms terms(int input) {
    return requireNonNull(terms.get(input));
  }

  public Column column(Scalar term) {
    return terms(term.input()).column(term);
  }

  public Column column(Scalar.Field field) {
    return terms(field.input()).chunk().columns().get(field.index());
  }

  public Numbers numbers(Scalar term) {
    return terms(term.input()).numbers(term);
  }

  /** Returns a constant's value, and throws what evaluating it throws. */
  public @Nullable Object constant(Scalar scalar) {
    if (scalar.shortcut() instanceof Scalar.Literal literal) {
      return literal.value();
    }
    return constants
        .computeIfAbsent(
            scalar, unused -> Optional.ofNullable(scalars.compile(scalar).apply(new Object[0])))
        .orElse(null);
  }

  /** Whether a term or constant has a value, perhaps NULL, on every row in scope. */
  public boolean isDefined(Scalar leaf) {
    if (leaf.isTerm()) {
      return !rows.of(leaf.input()).intersects(terms(leaf.input()).failures(leaf));
    }
    try {
      constant(leaf);
      return true;
    } catch (RuntimeException e) {
      return false;
    }
  }

  /**
   * Returns a function that evaluates a scalar on one row of each input, given by input. One thread
   * at a time may call it. It throws what the scalar throws.
   */
  public Function<int[], @Nullable Object> evaluator(Scalar scalar) {
    if (scalar.isConstant()) {
      return binding -> constant(scalar);
    } else if (scalar.isTerm() && isDefined(scalar)) {
      Column column = column(scalar);
      int input = scalar.input();
      return binding -> column.get(binding[input]);
    }
    Supplier<Function<@Nullable Object[], @Nullable Object>> function =
        Suppliers.memoize(() -> scalars.compile(scalar));
    int[] inputs = scalar.fields().stream().mapToInt(Scalar.Field::input).toArray();
    Column[] columns = scalar.fields().stream().map(this::column).toArray(Column[]::new);
    @Nullable Object[] values = new Object[columns.length];
    int[] boxedRows = new int[columns.length];
    Arrays.fill(boxedRows, -1);
    return binding -> {
      for (int i = 0; i < values.length; i++) {
        if (boxedRows[i] != binding[inputs[i]]) {
          boxedRows[i] = binding[inputs[i]];
          values[i] = columns[i].get(boxedRows[i]);
        }
      }
      return function.get().apply(values);
    };
  }

  public Predicate<int[]> test(Scalar condition) {
    Function<int[], @Nullable Object> evaluator = evaluator(condition);
    return binding -> Boolean.TRUE.equals(evaluator.apply(binding));
  }

  /**
   * Sets apart the rows on which a term throws, or a term in arithmetic is not finite. They must be
   * evaluated pair by pair, and would otherwise take all the others with them. Returns disjoint
   * scopes, one more than there are inputs with such rows.
   */
  public List<Scope> isolateIrregularRows(
      Collection<Scalar> used, Collection<Scalar> inArithmetic) {
    List<Scope> scopes = new ArrayList<>();
    Selection regular = rows;
    for (int input : rows.inputs()) {
      BitSet irregular = new BitSet();
      for (Scalar term : used) {
        if (term.isTerm() && term.input() == input) {
          irregular.or(term.canFail() ? terms(input).failures(term) : irregular);
          irregular.or(
              term.type().isFloating() && inArithmetic.contains(term)
                  ? numbers(term).nonFinite()
                  : irregular);
        }
      }
      if (!irregular.isEmpty()) {
        scopes.add(new Scope(execution, scalars, terms, choices, regular.keep(input, irregular)));
        regular = regular.drop(input, irregular);
      }
    }
    scopes.add(new Scope(execution, scalars, terms, choices, regular));
    scopes.removeIf(scope -> scope.rows.isEmpty());
    return scopes;
  }
}
