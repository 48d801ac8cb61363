// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * The shape of a query, over at most 64 named variables. Immutable.
 *
 * <p>For {@code R(a,b), S(b,c), T(c,d), a <= d}:
 *
 * <pre>{@code
 * Hypergraph path =
 *     Hypergraph.builder().edge("a", "b").edge("b", "c").edge("c", "d").ligament("a", "d").build();
 * }</pre>
 */
public final class Hypergraph {
  private final List<String> names;
  private final Shape shape;

  private Hypergraph(List<String> names, Shape shape) {
    this.names = names;
    this.shape = shape;
  }

  /** Returns a builder with no edges. */
  public static Builder builder() {
    return new Builder();
  }

  Shape shape() {
    return shape;
  }

  @Override
  public String toString() {
    StringJoiner parts = new StringJoiner(", ");
    shape.skeleton().forEach(set -> parts.add(describe("edge", set)));
    shape.ligaments().forEach(set -> parts.add(describe("ligament", set)));
    shape.filters().forEach(set -> parts.add(describe("filter", set)));
    if (shape.free() != 0) {
      parts.add(describe("free", shape.free()));
    }
    return parts.toString();
  }

  private String describe(String kind, long set) {
    StringJoiner members = new StringJoiner(",", kind + "(", ")");
    for (long rest = set; rest != 0; rest &= rest - 1) {
      members.add(names.get(Long.numberOfTrailingZeros(rest)));
    }
    return members.toString();
  }

  /** Collects edges in any order. A variable is declared by naming it. */
  public static final class Builder {
    private final Map<String, Long> variables = new LinkedHashMap<>();
    private final List<Long> skeleton = new ArrayList<>();
    private final List<Long> ligaments = new ArrayList<>();
    private final List<Long> filters = new ArrayList<>();
    private long free;

    private Builder() {}

    /** Adds a skeleton edge: a table over these variables. */
    public Builder edge(String... names) {
      skeleton.add(set(names));
      return this;
    }

    /** Adds a ligament: an additive inequality over these variables. */
    public Builder ligament(String... names) {
      ligaments.add(set(names));
      return this;
    }

    /** Adds any other condition over these variables. One bag must hold them all. */
    public Builder filter(String... names) {
      filters.add(set(names));
      return this;
    }

    /** Adds variables to those that the result is grouped by. */
    public Builder free(String... names) {
      free |= set(names);
      return this;
    }

    /**
     * Returns the hypergraph.
     *
     * @throws IllegalArgumentException if a variable is in no skeleton edge
     */
    public Hypergraph build() {
      long bound = Variables.union(skeleton);
      variables.forEach(
          (name, variable) -> {
            if ((variable & bound) == 0) {
              throw new IllegalArgumentException(
                  "Variable '" + name + "' is in no table; add an edge that holds it");
            }
          });
      return new Hypergraph(
          List.copyOf(variables.keySet()), new Shape(skeleton, ligaments, filters, free));
    }

    private long set(String... names) {
      long set = 0;
      for (String name : names) {
        requireNonNull(name, "A variable's name must not be null");
        if (variables.size() == Long.SIZE && !variables.containsKey(name)) {
          throw new IllegalArgumentException(
              "Variable '"
                  + name
                  + "' exceeds the limit of 64; give one name to variables that always occur"
                  + " together");
        }
        set |= variables.computeIfAbsent(name, unused -> 1L << variables.size());
      }
      return set;
    }
  }
}
