// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.run;

import dev.faqai.runtime.column.LongDictionary;
import dev.faqai.runtime.engine.bind.Terms;
import dev.faqai.runtime.engine.load.Block;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Scalars;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.search.RangeSearch;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.Layout;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Guesses the memory that evaluation takes for each row of a chunk, besides the row itself. */
final class WorkBytes {
  /** Besides a search: order keys, key codes, row lists and weights. */
  private static final int BYTES_PER_ROW = 16;

  /** Few, as a term may be costly and these rows may not join. */
  private static final int SAMPLE_ROWS = 4;

  /** Inputs shorter than this are not worth a sample. */
  private static final int LEAST_SAMPLED_ROWS = 1 << 10;

  private WorkBytes() {}

  /** What follows from the plan alone. */
  static long perRow(QueryPlan plan) {
    List<Formula.Atom> atoms = plan.atoms().distinct().toList();
    long terms =
        Stream.concat(
                atoms.stream().flatMap(Formula.Atom::leaves),
                plan.aggregates().stream().flatMap(AggregateSpec::leaves))
            .filter(leaf -> !(leaf.shortcut() instanceof Scalar.Identity))
            .distinct()
            .count();
    // A guess at the lanes: a count, and for each term that is aggregated a sum and its own count.
    int lanes = 1;
    for (AggregateSpec aggregate : plan.aggregates()) {
      int cells =
          aggregate.leaves().distinct().mapToInt(leaf -> leaf.type().isFloating() ? 3 : 2).sum();
      lanes += cells * aggregate.function().degree();
    }
    Layout layout = new Layout(Collections.nCopies(lanes, Lane.integers(1)));
    int comparisons =
        (int)
            Math.min(
                Long.SIZE / Long.BYTES,
                atoms.stream().filter(Formula.Less.class::isInstance).count());
    return BYTES_PER_ROW
        + Long.BYTES * terms
        + layout.bytesPerRow()
        + RangeSearch.bytesPerRow(layout, comparisons)
        + (plan.keys().isEmpty() ? 0 : LongDictionary.BYTES_PER_VALUE);
  }

  /** What the terms of one input add that are objects, whose size only their values can tell. */
  static long ofComputedObjects(
      Execution execution, QueryPlan plan, Scalars scalars, int input, List<Block> blocks) {
    List<Scalar> computed =
        Stream.concat(plan.atoms().flatMap(Formula.Atom::leaves), plan.resultScalars())
            .filter(term -> term.isTerm() && term.input() == input)
            .filter(term -> !(term.shortcut() instanceof Scalar.Identity))
            .filter(term -> !term.type().isLong() && !term.type().isNumber())
            .distinct()
            .toList();
    if (computed.isEmpty() || blocks.stream().mapToLong(Block::rows).sum() < LEAST_SAMPLED_ROWS) {
      return 0;
    }
    Chunk sample = blocks.get(0).fetch().sample(SAMPLE_ROWS);
    try (Terms terms = new Terms(execution, scalars, sample)) {
      return computed.stream().mapToLong(term -> terms.column(term).bytes()).sum() / sample.size();
    }
  }
}
