// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apiguardian.api.API;

/** Walks and builds Calcite's expressions. */
@API(status = API.Status.INTERNAL)
public final class RexNodes {
  private RexNodes() {}

  /** Replaces the references, calls or subqueries of one class, from the leaves up. */
  public static <T extends RexNode> RexShuttle replacing(
      Class<T> kind, Function<T, RexNode> change) {
    UnaryOperator<RexNode> visit =
        part -> kind.isInstance(part) ? change.apply(kind.cast(part)) : part;
    return new RexShuttle() {
      @Override
      public RexNode visitInputRef(RexInputRef reference) {
        return visit.apply(reference);
      }

      @Override
      public RexNode visitCorrelVariable(RexCorrelVariable variable) {
        return visit.apply(variable);
      }

      @Override
      public RexNode visitCall(RexCall call) {
        return visit.apply(super.visitCall(call));
      }

      @Override
      public RexNode visitSubQuery(RexSubQuery subQuery) {
        return visit.apply(super.visitSubQuery(subQuery));
      }
    };
  }

  /** Returns the parts of one class in whatever is made to accept a shuttle. */
  public static <T extends RexNode> List<T> find(Class<T> kind, Consumer<RexShuttle> owner) {
    List<T> found = new ArrayList<>();
    owner.accept(
        replacing(
            kind,
            part -> {
              found.add(part);
              return part;
            }));
    return found;
  }

  /** A reference to each field of a node. */
  public static List<RexNode> fieldsOf(RelNode rel) {
    return List.copyOf(rel.getCluster().getRexBuilder().identityProjects(rel.getRowType()));
  }

  /** Returns a type that is nullable just if a value is. */
  public static RelDataType typeFor(RexBuilder rexBuilder, RelDataType type, RexNode value) {
    return rexBuilder
        .getTypeFactory()
        .createTypeWithNullability(type, value.getType().isNullable());
  }

  public static RexNode cast(RexBuilder rexBuilder, RelDataType type, RexNode value) {
    return rexBuilder.makeCast(typeFor(rexBuilder, type, value), value);
  }
}
