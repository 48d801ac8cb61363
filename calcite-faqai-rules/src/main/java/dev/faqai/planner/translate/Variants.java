// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.planner.query.Limits;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;

/** Expands a tree of joins into the inner joins whose disjoint union it is. */
record Variants(Fields fields, Function<RexNode, Conjunct> translation) {

  List<Variant> of(JoinTree tree) {
    if (tree instanceof JoinTree.Leaf) {
      return List.of(new Variant(tree.inputs(), 0, List.of(), List.of()));
    } else if (tree instanceof JoinTree.Where where) {
      return where(of(where.tree()), where.condition());
    }
    JoinTree.Joined join = (JoinTree.Joined) tree;
    List<Variant> left = of(join.left());
    List<Variant> right = of(join.right());
    List<RexNode> on = join.condition();
    List<Variant> variants = new ArrayList<>();
    if (join.type().projectsRight()) {
      variants.addAll(where(product(left, right), on));
    }
    if (join.looksUpLeft()) {
      variants.addAll(
          byMatch(join, left, join.right(), where(right, on), join.type() == JoinRelType.SEMI));
    }
    if (join.type().generatesNullsOnLeft()) {
      variants.addAll(byMatch(join, right, join.left(), where(left, on), false));
    }
    return checked(variants);
  }

  /** Returns the rows of one side that have a match in the other, or that have none. */
  private List<Variant> byMatch(
      JoinTree.Joined join,
      List<Variant> kept,
      JoinTree other,
      List<Variant> searched,
      boolean matched) {
    long own = kept.get(0).inputs();
    long probing = join.inputsProbing(other, fields);
    if (Long.bitCount(probing) > 1 || !Variables.covers(own, probing)) {
      throw new Declined(
          "a subquery or outer join inside a subquery refers to a query further out");
    }
    Variant.Lookup lookup =
        new Variant.Lookup(Long.numberOfTrailingZeros(probing == 0 ? own : probing), searched);
    long padded = join.type().projectsRight() ? searched.get(0).inputs() : 0;
    return product(
        kept,
        List.of(
            new Variant(
                padded, padded, List.of(), List.of(new Variant.Requirement(lookup, matched)))));
  }

  /**
   * Drops the variants whose padding fails a conjunct. Calcite makes inner joins of those, and so
   * never raises the errors that the other conjuncts have on padded rows.
   */
  private List<Variant> where(List<Variant> variants, List<RexNode> conjuncts) {
    return product(
        variants.stream()
            .filter(
                variant ->
                    variant.padded() == 0 || !fields.rejectsNulls(conjuncts, variant.padded()))
            .toList(),
        List.of(new Variant(0, 0, conjuncts.stream().map(translation).toList(), List.of())));
  }

  private static List<Variant> product(List<Variant> firsts, List<Variant> seconds) {
    List<Variant> pairs = new ArrayList<>();
    for (Variant first : firsts) {
      for (Variant second : seconds) {
        pairs.add(
            new Variant(
                first.inputs() | second.inputs(),
                first.padded() | second.padded(),
                Stream.concat(first.conjuncts().stream(), second.conjuncts().stream())
                    .distinct()
                    .toList(),
                Stream.concat(first.requirements().stream(), second.requirements().stream())
                    .toList()));
      }
    }
    return checked(pairs);
  }

  private static List<Variant> checked(List<Variant> variants) {
    if (variants.size() > Limits.VARIANTS) {
      throw new Declined("its outer joins expand to more than " + Limits.VARIANTS + " inner joins");
    }
    return variants;
  }
}
