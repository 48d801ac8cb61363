// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import com.google.common.primitives.Ints;
import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.KeyIndex;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds the levels of a join, and gives each condition to the first level that can test it. */
final class JoinOrder {
  private final Execution execution;
  private final List<Tuples> relations;
  private final List<Condition> untested;
  private final List<Level.Step> steps = new ArrayList<>();
  private long bound;

  JoinOrder(Execution execution, List<Tuples> relations, List<Condition> conditions) {
    this.execution = execution;
    this.relations = relations;
    untested = new ArrayList<>(conditions);
  }

  /** Joins a relation at a time, in the order given. */
  List<Level.Step> inOrder() {
    for (int relation = 0; relation < relations.size(); relation++) {
      addRows(relation, hashedKeys(relation));
    }
    return steps;
  }

  /** Joins a relation at a time, starting from one that has every shared variable. */
  List<Level.Step> from(int hub) {
    addRows(hub, hashedKeys(hub));
    addAllRows(
        IntStream.range(0, relations.size()).filter(relation -> relation != hub), this::hashedKeys);
    return steps;
  }

  /**
   * Joins the shared variables one at a time, and then the rows of the first {@code listed}
   * relations and of those with more variables.
   */
  List<Level.Step> byVariable(long shared, int listed) {
    int[] order = orderOf(shared);
    List<int[]> paths =
        relations.stream()
            .map(
                relation ->
                    Arrays.stream(order)
                        .filter(v -> Variables.contains(relation.variables(), v))
                        .toArray())
            .toList();
    Trie[] tries = new Trie[relations.size()];
    execution.forEach(
        tries.length,
        relations.stream().mapToLong(Tuples::size).sum(),
        i -> tries[i] = Trie.of(execution, relations.get(i), paths.get(i)));
    for (int variable : order) {
      List<IntersectLevel.Member> members = new ArrayList<>();
      for (int relation = 0; relation < tries.length; relation++) {
        int depth = Ints.indexOf(paths.get(relation), variable);
        if (depth >= 0) {
          members.add(
              new IntersectLevel.Member(
                  relation,
                  depth,
                  tries[relation].starts()[depth],
                  tries[relation].codes()[depth]));
        }
      }
      List<Condition> tests = bind(Variables.of(variable));
      steps.add(state -> new IntersectLevel(state, variable, members, tests));
    }
    addAllRows(
        IntStream.range(0, tries.length)
            .filter(i -> i < listed || !Variables.covers(shared, relations.get(i).variables())),
        relation -> {
          int depth = paths.get(relation).length;
          return new RowLevel.Keys(
              tries[relation].leaves(),
              tries[relation].leafCount(),
              state -> state.nodes()[relation][depth]);
        });
    return steps;
  }

  /** Any order is worst-case optimal; one that stays connected avoids needless cross products. */
  private int[] orderOf(long shared) {
    int[] order = new int[Long.bitCount(shared)];
    long chosen = 0;
    for (int i = 0; i < order.length; i++) {
      long best = -1;
      for (int variable : Variables.list(shared & ~chosen)) {
        long score = 0;
        for (Tuples relation : relations) {
          if (Variables.contains(relation.variables(), variable)) {
            score += (relation.variables() & chosen) != 0 ? relations.size() : 1;
          }
        }
        if (score > best) {
          best = score;
          order[i] = variable;
        }
      }
      chosen |= Variables.of(order[i]);
    }
    return order;
  }

  /** Takes first whichever relation lets the most conditions be tested. */
  private void addAllRows(IntStream chosen, IntFunction<RowLevel.Keys> keys) {
    List<Integer> left = chosen.boxed().collect(Collectors.toCollection(ArrayList::new));
    while (!left.isEmpty()) {
      Integer next =
          Collections.max(
              left,
              Comparator.comparingInt(
                  relation -> testable(bound | relations.get(relation).variables()).size()));
      left.remove(next);
      addRows(next, keys.apply(next));
    }
  }

  private RowLevel.Keys hashedKeys(int relation) {
    KeyIndex index =
        new KeyIndex(
            execution, relations.get(relation), relations.get(relation).variables() & bound);
    return new RowLevel.Keys(index.keys(), index.count(), state -> index.find(state.binding()));
  }

  private void addRows(int relation, RowLevel.Keys keys) {
    long outer = bound;
    Tuples tuples = relations.get(relation);
    steps.add(RowLevel.step(execution, relation, tuples, keys, outer, bind(tuples.variables())));
  }

  private List<Condition> bind(long variables) {
    bound |= variables;
    List<Condition> tests = testable(bound);
    untested.removeAll(tests);
    return tests;
  }

  private List<Condition> testable(long variables) {
    return untested.stream()
        .filter(condition -> Variables.covers(variables, condition.variables()))
        .toList();
  }
}
