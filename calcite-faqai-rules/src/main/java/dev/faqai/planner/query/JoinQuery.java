// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import dev.faqai.runtime.engine.plan.Output;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apiguardian.api.API;

/**
 * A join, and what is returned of it: the keys, then the calls.
 *
 * @param keys any expressions for {@link Output#GROUPS}, and otherwise plain fields
 * @param groupingSets for {@link Output#GROUPS}, the positions of each set's keys
 */
@API(status = API.Status.INTERNAL)
public record JoinQuery(
    JoinTree tree,
    Output output,
    List<RexNode> keys,
    List<List<Integer>> groupingSets,
    List<Call> calls) {
  public JoinQuery map(UnaryOperator<RexNode> mapping) {
    return new JoinQuery(
        tree.map(mapping, 0),
        output,
        keys.stream().map(mapping).toList(),
        groupingSets,
        calls.stream().map(call -> call.map(mapping)).toList());
  }

  public JoinQuery withTree(JoinTree newTree) {
    return new JoinQuery(newTree, output, keys, groupingSets, calls);
  }

  public Stream<RexNode> expressions() {
    return Stream.of(
            tree.conditions(),
            keys.stream(),
            calls.stream()
                .flatMap(call -> Stream.concat(call.arguments().stream(), call.filter().stream())))
        .flatMap(expressions -> expressions);
  }
}
