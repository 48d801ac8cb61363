// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import java.util.List;
import org.apiguardian.api.API;

/**
 * A relaxed, free-connex tree decomposition of a {@link Shape}.
 *
 * <p>Each table and filter lies inside a bag, and each ligament inside a bag and its parent. If
 * there are free variables, the bags that hold nothing else form a connected part that contains the
 * root and all free variables. Only such a bag may be a subset of another.
 *
 * @param bags the variables of each bag; bag 0 is the root, and parents come before children
 * @param parents the index of each bag's parent, -1 for the root
 */
@API(status = API.Status.INTERNAL)
public record Decomposition(List<Long> bags, List<Integer> parents) {
  /** Checks that the parents describe a tree in top-down order. */
  public Decomposition {
    bags = List.copyOf(bags);
    parents = List.copyOf(parents);
    boolean tree = !bags.isEmpty() && bags.size() == parents.size() && parents.get(0) == -1;
    for (int i = 1; tree && i < parents.size(); i++) {
      tree = parents.get(i) >= 0 && parents.get(i) < i;
    }
    if (!tree) {
      throw new IllegalArgumentException(
          "Parents " + parents + " are no top-down tree of " + bags.size() + " bags");
    }
  }
}
