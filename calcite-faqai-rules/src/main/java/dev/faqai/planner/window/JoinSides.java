// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.translate.Translator;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * A join as two sides, and its expressions as the translator reads them then. Each row of the
 * <em>probe</em> side is given totals over its matches on the <em>data</em> side. A constant is on
 * both.
 */
final class JoinSides {
  private static final int MAX_PRODUCTS = 16;

  private final ExpressionBuilder rex;
  private final Fields fields;
  private final Translator translator;

  /** The probe side's inputs are a bit mask. To the translator, they are input 0. */
  JoinSides(ExpressionBuilder rex, Fields fields, long probe) {
    this.rex = rex;
    this.fields = fields.grouped(List.of(probe, ~probe));
    translator = new Translator(rex.rexBuilder(), this.fields);
  }

  Fields fields() {
    return fields;
  }

  boolean isProbe(RexNode expression) {
    return isOn(true, expression);
  }

  boolean isOn(boolean probeSide, RexNode expression) {
    return !Variables.contains(fields.inputsOf(expression), probeSide ? 1 : 0);
  }

  boolean spans(RexNode expression) {
    return Long.bitCount(fields.inputsOf(expression)) > 1;
  }

  Conjunct conjunct(RexNode condition) {
    return translator.conjunct(condition);
  }

  /** Returns a term or a constant, which will be evaluated on rows that join nothing. */
  RexNode expression(Scalar leaf) {
    return ExpressionBuilder.total(translator.expression(leaf));
  }

  /** Throws {@link Declined} if the sides meet in a value in anything but exact +, - and *. */
  Polynomial polynomial(RexNode value) {
    List<AggregateSpec.Piece> pieces = translator.pieces(List.of(value));
    if (pieces == null || pieces.size() != 1 || !isExact(value)) {
      throw notAPolynomial();
    }
    return polynomial(pieces.get(0).arguments().get(0));
  }

  /** Returns a comparison's left side less its right. */
  Polynomial difference(Formula.Less less) {
    List<RexNode> operands = ((RexCall) translator.expression(less.asWritten())).getOperands();
    if (!operands.stream()
        .allMatch(one -> SqlTypeUtil.isExactNumeric(one.getType()) && isExact(one))) {
      throw new Declined("moving a term across an inequality could change its rounding");
    }
    return polynomial(
        Arithmetic.of(Arithmetic.Operator.SUBTRACT, less.left().type(), less.left(), less.right()));
  }

  /** A term that cancels is declined, since its NULLs would be lost. */
  private static Polynomial polynomial(Arithmetic arithmetic) {
    Polynomial polynomial = Polynomial.of(arithmetic, leaf -> Polynomial.of(leaf));
    if (polynomial == null
        || polynomial.products().size() > MAX_PRODUCTS
        || !arithmetic
            .leaves()
            .allMatch(leaf -> polynomial.products().stream().anyMatch(one -> one.contains(leaf)))) {
      throw notAPolynomial();
    }
    return polynomial;
  }

  /** There is no data here to show that a step neither rounds nor overflows, so types must. */
  private boolean isExact(RexNode value) {
    return !spans(value)
        || (value instanceof RexCall call
            && (!call.isA(SqlKind.CAST) || CalciteVersions.isLosslessCast(call))
            && SqlTypeUtil.isExactNumeric(call.getType())
            && call.getOperands().stream()
                .allMatch(one -> SqlTypeUtil.isExactNumeric(one.getType()) && isExact(one)));
  }

  private static Declined notAPolynomial() {
    return new Declined(
        "an expression over both sides is not a short sum of products of exact numbers");
  }

  /** A polynomial is NULL exactly if one of these is. */
  Stream<RexNode> factors(Polynomial polynomial) {
    return polynomial.products().stream().flatMap(List::stream).distinct().map(this::expression);
  }

  /** Writes out a polynomial, given the value of each product of its factors. */
  RexNode sum(Polynomial polynomial, Function<List<RexNode>, RexNode> product) {
    RexNode sum = null;
    for (List<Scalar> factors :
        polynomial.products().stream()
            .sorted(Comparator.comparing(one -> polynomial.coefficient(one).signum() < 0))
            .toList()) {
      BigDecimal coefficient = polynomial.coefficient(factors).toDecimal();
      RexNode value = product.apply(factors.stream().map(this::expression).toList());
      if (coefficient.abs().compareTo(BigDecimal.ONE) != 0) {
        value = rex.product(Stream.of(value, rex.integer(coefficient.abs().intValueExact())));
      }
      boolean adds = coefficient.signum() > 0;
      sum =
          sum != null
              ? rex.call(adds ? SqlStdOperatorTable.PLUS : SqlStdOperatorTable.MINUS, sum, value)
              : adds ? value : rex.call(SqlStdOperatorTable.UNARY_MINUS, value);
    }
    return sum == null ? rex.bigint(0) : sum;
  }
}
