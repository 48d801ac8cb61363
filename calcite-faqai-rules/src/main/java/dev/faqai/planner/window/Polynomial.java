// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Declined;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Exact arithmetic across two sides, as a sum of products of expressions that each read one. */
record Polynomial(List<Term> terms) {
  private static final int MAX_TERMS = 16;

  /** Throws {@link Declined} if the sides meet in anything but exact +, - and *. */
  static Polynomial of(RexNode expression, JoinSides sides) {
    if (!sides.spans(expression)) {
      return new Polynomial(List.of(new Term(false, List.of(ExpressionBuilder.total(expression)))));
    }
    if (expression instanceof RexCall call
        && SqlTypeUtil.isExactNumeric(call.getType())
        && call.getOperands().stream()
            .map(RexNode::getType)
            .allMatch(SqlTypeUtil::isExactNumeric)) {
      List<Polynomial> operands =
          call.getOperands().stream().map(operand -> of(operand, sides)).toList();
      Polynomial result =
          switch (call.getKind()) {
            case PLUS -> operands.get(0).plus(operands.get(1));
            case MINUS -> operands.get(0).plus(operands.get(1).negate());
            case TIMES -> operands.get(0).times(operands.get(1));
            case MINUS_PREFIX -> operands.get(0).negate();
            case CAST -> CalciteVersions.isLosslessCast(call) ? operands.get(0) : null;
            default -> null;
          };
      if (result != null && result.terms.size() <= MAX_TERMS) {
        return result;
      }
    }
    throw new Declined(
        "an expression over both sides is not a short sum of products of exact numbers");
  }

  Polynomial plus(Polynomial other) {
    return new Polynomial(Stream.concat(terms.stream(), other.terms.stream()).toList());
  }

  Polynomial negate() {
    return new Polynomial(terms.stream().map(t -> new Term(!t.negative, t.factors)).toList());
  }

  private Polynomial times(Polynomial other) {
    return new Polynomial(terms.stream().flatMap(t -> other.terms.stream().map(t::times)).toList());
  }

  Polynomial select(Predicate<Term> wanted) {
    return new Polynomial(terms.stream().filter(wanted).toList());
  }

  /** The polynomial is NULL exactly if one of these is. */
  List<RexNode> factors() {
    return terms.stream().flatMap(term -> term.factors.stream()).distinct().toList();
  }

  /** Adds up the terms, given the value of each but for its sign. */
  RexNode sum(ExpressionBuilder rex, Function<Term, RexNode> magnitude) {
    RexNode sum = null;
    for (Term term : terms.stream().sorted(Comparator.comparing(Term::negative)).toList()) {
      RexNode value = magnitude.apply(term);
      if (sum == null) {
        sum = term.negative ? rex.call(SqlStdOperatorTable.UNARY_MINUS, value) : value;
      } else {
        sum =
            rex.call(
                term.negative ? SqlStdOperatorTable.MINUS : SqlStdOperatorTable.PLUS, sum, value);
      }
    }
    return sum == null ? rex.bigint(0) : sum;
  }

  static RexNode product(ExpressionBuilder rex, Stream<RexNode> factors) {
    return factors
        .reduce((x, y) -> rex.call(SqlStdOperatorTable.MULTIPLY, x, y))
        .orElseGet(() -> rex.bigint(1));
  }

  /** A product with a sign. */
  record Term(boolean negative, List<RexNode> factors) {
    Term times(Term other) {
      return new Term(
          negative != other.negative,
          Stream.concat(factors.stream(), other.factors.stream()).toList());
    }
  }
}
