// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A node of a decomposition, with the factors and conditions that it answers for. */
final class Bag {
  long variables;

  /** Whether it is in the part at the root that yields the free variables. */
  boolean inTop;

  /** Of a bag in the top, the free variables that it yields. */
  long output;

  final List<Bag> neighbours = new ArrayList<>();
  final List<Factor> factors = new ArrayList<>();
  final List<Condition> conditions = new ArrayList<>();

  /** The inequalities between this bag and each neighbour. */
  final Map<Bag, List<Inequality>> edges = new HashMap<>();

  Bag(long variables) {
    this.variables = variables;
  }

  void link(Bag other) {
    neighbours.add(other);
    other.neighbours.add(this);
  }

  /** Takes over a neighbour's variables and its other neighbours. */
  void absorb(Bag other) {
    variables |= other.variables;
    output |= other.output;
    neighbours.remove(other);
    for (Bag next : other.neighbours) {
      next.neighbours.remove(other);
      if (next != this) {
        link(next);
      }
    }
  }

  List<Inequality> inequalitiesTo(Bag neighbour) {
    return edges.getOrDefault(neighbour, List.of());
  }

  /** Whether the bag's tuples are simply those of one factor. */
  boolean isFactor() {
    return factors.size() == 1 && factors.get(0).variables() == variables;
  }
}
