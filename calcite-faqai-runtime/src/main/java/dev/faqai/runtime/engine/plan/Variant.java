// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import dev.faqai.runtime.column.Variables;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * One inner join out of those whose disjoint union is a tree of outer, semi and anti joins. For
 * {@code a LEFT JOIN b} there are two: the inner join, and the rows of {@code a} that have no
 * match, joined with one row of NULLs.
 *
 * @param inputs the inputs that take part, as a bit mask
 * @param padded those of them that stand for a row of NULLs
 */
@API(status = API.Status.INTERNAL)
public record Variant(
    long inputs, long padded, List<Conjunct> conjuncts, List<Requirement> requirements)
    implements Serializable {
  /** Rows of the lookup's input take part only if they have a match, or only if they have none. */
  public record Requirement(Lookup lookup, boolean matched) implements Serializable {}

  /**
   * Finds the rows of one input that join with any of some variants, which do not include it.
   *
   * <p>Many variants share one lookup, so the paths through nested ones are exponentially many. A
   * lookup is therefore equal only to itself, and a walk must visit it once.
   */
  public static final class Lookup implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int input;
    private final List<Variant> others;

    public Lookup(int input, List<Variant> others) {
      this.input = input;
      this.others = others;
    }

    public int input() {
      return input;
    }

    public List<Variant> others() {
      return others;
    }
  }

  /** The inputs that take part with rows of their own. */
  public long realInputs() {
    return inputs & ~padded;
  }

  boolean reads(int input) {
    return Variables.contains(realInputs(), input);
  }

  /** The equalities that hold in every one of its rows. */
  Stream<Formula.Equal> equalities() {
    return conjuncts.stream().flatMap(Conjunct::equalities);
  }

  /** This variant and all that its lookups search, at any depth. */
  public Stream<Variant> withSearched() {
    return withSearched(List.of(this));
  }

  static Stream<Variant> withSearched(List<Variant> variants) {
    return Stream.concat(
        variants.stream(), lookupsOf(variants).stream().flatMap(lookup -> lookup.others.stream()));
  }

  /** The lookups of some variants, at any depth, each once. */
  static Set<Lookup> lookupsOf(List<Variant> variants) {
    Set<Lookup> found = new LinkedHashSet<>();
    addLookups(variants, found);
    return found;
  }

  private static void addLookups(List<Variant> variants, Set<Lookup> found) {
    for (Variant variant : variants) {
      for (Requirement requirement : variant.requirements) {
        if (found.add(requirement.lookup)) {
          addLookups(requirement.lookup.others, found);
        }
      }
    }
  }
}
