// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apiguardian.api.API;

/** A condition between tables, in a form that the runtime takes. */
@API(status = API.Status.INTERNAL)
public sealed interface Link {
  /** The expressions that Calcite must evaluate, each on a single table. */
  List<RexNode> operands();

  /** Returns the links that a conjunct amounts to, or none if it is not a comparison. */
  static List<Link> of(RexNode conjunct, Predicate<RexNode> local) {
    if (!(conjunct instanceof RexCall call) || call.operands.size() != 2) {
      return List.of();
    }
    RexNode first = call.operands.get(0);
    RexNode second = call.operands.get(1);
    return switch (call.getKind()) {
      case EQUALS -> List.of(new Equal(first, second));
      case LESS_THAN -> ordering(first, second, true, local);
      case LESS_THAN_OR_EQUAL -> ordering(first, second, false, local);
      case GREATER_THAN -> ordering(second, first, true, local);
      case GREATER_THAN_OR_EQUAL -> ordering(second, first, false, local);
      default -> List.of();
    };
  }

  private static List<Link> ordering(
      RexNode lesser, RexNode greater, boolean strict, Predicate<RexNode> local) {
    if ((local.test(lesser) && local.test(greater))
        || !SqlTypeUtil.isNumeric(lesser.getType())
        || !SqlTypeUtil.isNumeric(greater.getType())) {
      return List.of(new Order(lesser, greater, strict));
    }
    boolean exact =
        SqlTypeUtil.isExactNumeric(lesser.getType())
            && SqlTypeUtil.isExactNumeric(greater.getType());
    if (lesser instanceof RexCall call && call.getOperator().equals(SqlStdOperatorTable.ABS)) {
      RexNode inside = call.operands.get(0);
      return List.of(
          Negative.of(1, inside, -1, greater, exact, strict, local),
          Negative.of(-1, inside, -1, greater, exact, strict, local));
    }
    return List.of(
        local.test(lesser)
            ? Negative.of(-1, greater, 1, lesser, exact, strict, local)
            : Negative.of(1, lesser, -1, greater, exact, strict, local));
  }

  /** Two values are equal. */
  record Equal(RexNode first, RexNode second) implements Link {
    @Override
    public List<RexNode> operands() {
      return List.of(first, second);
    }
  }

  /** One value is less than another or, unless strict, equal to it. */
  record Order(RexNode lesser, RexNode greater, boolean strict) implements Link {
    @Override
    public List<RexNode> operands() {
      return List.of(lesser, greater);
    }

    /** Returns the same order without the casts that only bring numbers to a common type. */
    public Order uncast() {
      return new Order(uncast(lesser), uncast(greater), strict);
    }

    private static RexNode uncast(RexNode node) {
      return Addend.isWidening(node) ? uncast(((RexCall) node).operands.get(0)) : node;
    }
  }

  /** A sum, taken from first to last, is less than zero or, unless strict, zero. */
  record Negative(List<Addend> addends, boolean exact, boolean strict) implements Link {
    private static Negative of(
        int sign,
        RexNode sum,
        int lastSign,
        RexNode last,
        boolean exact,
        boolean strict,
        Predicate<RexNode> local) {
      return new Negative(
          Stream.concat(
                  Addend.ofSide(sign, sum, exact, local),
                  Addend.ofSide(lastSign, last, exact, exact ? local : any -> true))
              .toList(),
          exact,
          strict);
    }

    @Override
    public List<RexNode> operands() {
      return addends.stream().map(Addend::expression).toList();
    }
  }
}
