// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import dev.faqai.runtime.engine.plan.AggregateFunction;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apiguardian.api.API;

/**
 * An aggregate call whose arguments and filter are expressions.
 *
 * @param filter conjuncts that must all be TRUE
 */
@API(status = API.Status.INTERNAL)
public record Call(
    AggregateFunction function,
    boolean distinct,
    List<RexNode> arguments,
    List<RexNode> filter,
    RelDataType type) {
  public Call map(UnaryOperator<RexNode> mapping) {
    return new Call(
        function,
        distinct,
        arguments.stream().map(mapping).toList(),
        filter.stream().map(mapping).toList(),
        type);
  }

  public Call withFunction(AggregateFunction other, RelDataType newType) {
    return new Call(other, distinct, arguments, filter, newType);
  }

  public Call withType(RelDataType newType) {
    return withFunction(function, newType);
  }

  /** Returns the call as SQL, given how to write an expression. */
  public String toString(Function<RexNode, String> text) {
    String operands =
        arguments.isEmpty() ? "*" : arguments.stream().map(text).collect(Collectors.joining(", "));
    String only =
        filter.stream().map(text).collect(Collectors.joining(" AND ", " FILTER (WHERE ", ")"));
    String call = function.kind() + "(" + (distinct ? "DISTINCT " : "") + operands + ")";
    return filter.isEmpty() ? call : call + only;
  }

  @Override
  public String toString() {
    return toString(RexNode::toString);
  }
}
