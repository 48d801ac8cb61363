// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import dev.faqai.runtime.column.Variables;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/** Finds the inputs whose rows can still change a plan's answer, once others are known empty. */
@API(status = API.Status.INTERNAL)
public final class Relevance {
  private final long empty;
  private final Map<Variant.Lookup, Long> searched = new HashMap<>();

  private Relevance(long empty) {
    this.empty = empty;
  }

  /** Both sets of inputs are bit masks. */
  public static long of(QueryPlan plan, long empty) {
    long joined = new Relevance(empty).of(plan.variants());
    if (plan.output() != Output.PER_ROW) {
      return joined;
    }
    return Variables.contains(empty, 0) ? 0 : joined | Variables.of(0);
  }

  private long of(List<Variant> variants) {
    return Variables.union(variants, this::of);
  }

  /** Returns no inputs if the variant has no rows. */
  private long of(Variant variant) {
    long relevant = variant.realInputs();
    if ((relevant & empty) != 0) {
      return 0;
    }
    for (Variant.Requirement requirement : variant.requirements()) {
      long others = of(requirement.lookup());
      if (others == 0 && requirement.matched()) {
        return 0;
      }
      relevant |= others;
    }
    return relevant;
  }

  private long of(Variant.Lookup lookup) {
    Long relevant = searched.get(lookup);
    if (relevant == null) {
      relevant = of(lookup.others());
      searched.put(lookup, relevant);
    }
    return relevant;
  }
}
