// SPDX-License-Identifier: Apache-2.0
package dev.faqai.plan;

import dev.faqai.runtime.column.Variables;
import java.io.Serializable;
import java.util.List;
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

  /** Finds the rows of one input that join with any of some variants, which do not include it. */
  public record Lookup(int input, List<Variant> others) implements Serializable {}

  /** Whether an input takes part with rows of its own. */
  boolean reads(int input) {
    return Variables.contains(inputs & ~padded, input);
  }

  /** This variant and all that its lookups search, at any depth. */
  public Stream<Variant> withSearched() {
    return Stream.concat(
        Stream.of(this),
        requirements.stream()
            .flatMap(requirement -> requirement.lookup.others.stream())
            .flatMap(Variant::withSearched));
  }
}
