// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.runtime.engine.plan.Output;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;

/**
 * An operator's join as two sides.
 *
 * @param on the conjuncts that decide whether a probe row and a data row match
 */
record Split(Form form, JoinBlock probe, JoinBlock data, List<RexNode> on) {
  /** Every way to split an inner join is tried, and there are 2^n. */
  private static final int MAX_PARTS = 6;

  /** What a probe row stands for. */
  enum Form {
    /** Its matches. */
    INNER,
    /** Its matches, or else itself padded with NULLs. */
    OUTER,
    /** Itself, if it has a match. */
    SEMI,
    /** Itself, if it has none. */
    ANTI,
    /** Its matches; and it is returned even if it has none. */
    PER_ROW;

    boolean keepsUnmatched() {
      return this != INNER && this != SEMI;
    }
  }

  /** Returns the splits worth trying: at least one, or else throws {@link Declined}. */
  static List<Split> candidates(JoinQuery query, Fields fields) {
    JoinBlock all = JoinBlock.of(query.tree());
    if (query.output() == Output.PER_ROW) {
      JoinBlock data = all.within(all.inputs() & ~1L, fields);
      JoinBlock outer = new JoinBlock(all.parts().subList(0, 1), List.of());
      return List.of(new Split(Form.PER_ROW, outer, data, all.conjunctsBeyond(data)));
    }
    Split only =
        all.parts().size() == 1 ? of((JoinTree.Joined) all.parts().get(0), all, fields) : null;
    if (query.output() == Output.ROWS && (only == null || only.form == Form.OUTER)) {
      throw new Declined("it needs the pairs of the join, and not only totals over them");
    } else if (only != null) {
      return List.of(only);
    } else if (all.parts().size() > MAX_PARTS) {
      throw new Declined("it joins more than " + MAX_PARTS + " tables");
    }
    List<Split> splits = new ArrayList<>();
    for (int subset = 1; subset < (1 << all.parts().size()) - 1; subset++) {
      long inputs = 0;
      for (int part = 0; part < all.parts().size(); part++) {
        inputs |= (subset >> part & 1) == 0 ? 0 : all.parts().get(part).inputs();
      }
      JoinBlock probe = all.within(inputs, fields);
      JoinBlock data = all.within(all.inputs() & ~inputs, fields);
      splits.add(new Split(Form.INNER, probe, data, all.conjunctsBeyond(probe, data)));
    }
    // Those that suit the GROUP BY go first, since their reasons to decline say more.
    long grouped = fields.inputsOf(query.keys().stream());
    splits.sort(Comparator.comparing(split -> (grouped & split.data.inputs()) != 0));
    return splits;
  }

  private static Split of(JoinTree.Joined join, JoinBlock above, Fields fields) {
    Form form =
        switch (join.type()) {
          case LEFT, RIGHT -> Form.OUTER;
          case SEMI -> Form.SEMI;
          case ANTI -> Form.ANTI;
          default -> throw new Declined("a full join keeps the unmatched rows of both sides");
        };
    boolean swapped = join.type() == JoinRelType.RIGHT;
    JoinBlock searched = JoinBlock.of(swapped ? join.left() : join.right()).and(join.condition());
    JoinBlock data = searched.within(searched.inputs(), fields);
    return new Split(
        form,
        JoinBlock.of(swapped ? join.right() : join.left()).and(above.conjuncts()),
        data,
        searched.conjunctsBeyond(data));
  }
}
