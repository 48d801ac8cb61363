// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.IntList;
import java.util.List;

/**
 * Binds one variable to the codes that all its relations allow. It walks the shortest list and
 * looks each code up in the others, which is what makes the join worst-case optimal (Ngo, Ré and
 * Rudra's Generic Join).
 */
final class IntersectLevel extends Level {
  private final JoinState state;
  private final int variable;
  private final Member[] members;
  private final int[] from;
  private final int[] to;
  // For each candidate, its node in each member.
  private final IntList candidates = new IntList();

  IntersectLevel(JoinState state, int variable, List<Member> members, List<Condition> tests) {
    super(tests);
    this.state = state;
    this.variable = variable;
    this.members = members.toArray(Member[]::new);
    from = new int[members.size()];
    to = new int[members.size()];
  }

  @Override
  void open() {
    int shortest = 0;
    for (int i = 0; i < members.length; i++) {
      Member member = members[i];
      int node = state.nodes()[member.relation][member.depth];
      from[i] = member.starts[node];
      to[i] = member.starts[node + 1];
      shortest = to[i] - from[i] < to[shortest] - from[shortest] ? i : shortest;
    }
    candidates.clear();
    for (; from[shortest] < to[shortest]; from[shortest]++) {
      if (seekAll(shortest, members[shortest].codes[from[shortest]])) {
        for (int node : from) {
          candidates.add(node);
        }
      }
    }
    position = 0;
    end = candidates.size() / members.length;
  }

  private boolean seekAll(int leader, int code) {
    for (int i = 0; i < members.length; i++) {
      if (i != leader) {
        int[] codes = members[i].codes;
        from[i] = gallop(codes, from[i], to[i], code);
        if (from[i] == to[i] || codes[from[i]] != code) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the first position whose code is at least {@code code}, in log(distance) steps. */
  private static int gallop(int[] codes, int from, int to, int code) {
    int low = from;
    int step = 1;
    while (step <= to - low && codes[low + step - 1] < code) {
      low += step;
      step <<= 1;
    }
    for (step >>= 1; step > 0; step >>= 1) {
      if (step <= to - low) {
        low += step & ((codes[low + step - 1] - code) >> 31);
      }
    }
    return low;
  }

  @Override
  void bind(int candidate) {
    int first = candidate * members.length;
    for (int i = 0; i < members.length; i++) {
      state.nodes()[members[i].relation][members[i].depth + 1] = candidates.get(first + i);
    }
    state.binding()[variable] = members[0].codes[candidates.get(first)];
  }

  /** One depth of one relation's {@link Trie}. */
  record Member(int relation, int depth, int[] starts, int[] codes) {}
}
