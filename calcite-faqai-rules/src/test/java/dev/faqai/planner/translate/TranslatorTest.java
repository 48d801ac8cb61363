// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import dev.faqai.planner.query.Fields;
import dev.faqai.runtime.engine.bind.OrderKeys;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.support.Queries;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Formulas and pieces are evaluated here, and their leaves and the expected values by Calcite. */
class TranslatorTest {
  private static final List<Object[]> ROWS = Queries.product();

  private final Map<Scalar, Function<Object[], Object>> leaves = new HashMap<>();
  private Project select;
  private Translator translator;

  private RexNode read(String expression) {
    select = Queries.select(expression);
    translator =
        new Translator(select.getCluster().getRexBuilder(), new Fields(Queries.scans(select)));
    return select.getProjects().get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x < b.x",
        "a.x = b.x",
        "a.x <> b.n",
        "NOT (a.s >= b.s)",
        "a.x <= b.f",
        "NOT (a.f < b.f)",
        "a.x < b.x OR a.k = b.k OR c.k > 1",
        "NOT (a.x < b.x AND b.k = c.k)",
        "(a.x < b.x) IS NOT FALSE",
        "(a.x < b.x OR a.k < c.k) IS NULL",
        "a.x + b.x IS NOT NULL",
        "a.k IS NOT DISTINCT FROM b.k",
        "a.k IS DISTINCT FROM b.k",
        "a.x NOT BETWEEN b.x AND c.y",
        "a.x + b.x IN (1, 4)",
        "2 * a.x - b.d >= c.n + 1",
        "ABS(a.x - b.x) <= c.k",
        "ABS(a.x - b.x) > 2",
        "CASE WHEN a.k < b.k THEN a.x ELSE b.x END < c.x",
        "CASE WHEN a.k = 1 THEN a.x < b.x ELSE b.x < c.x END",
        "a.ts <= b.ts + INTERVAL '1' HOUR",
      })
  void aFormulaHoldsExactlyWhereTheConditionIsTrue(String sql) {
    RexNode condition = read(sql);
    Formula formula = translator.conjunct(condition).formula();
    Function<Object[], Object> expected = Queries.stock(select, condition);
    assertThat(formula.atoms().flatMap(Formula.Atom::leaves))
        .allMatch(leaf -> leaf.isTerm() || leaf.isConstant());
    assertThat(ROWS)
        .anyMatch(row -> holds(formula, row))
        .allMatch(row -> holds(formula, row) == Boolean.TRUE.equals(expected.apply(row)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x * b.x - 3 * c.d",
        "ABS(a.x - b.x) * c.k",
        "CASE WHEN a.x < b.x THEN a.v END",
        "CASE WHEN a.k = b.k THEN a.x + c.x WHEN a.k < c.k THEN 1 ELSE -b.x END",
      })
  void exactlyOnePieceHoldsAndItHasTheValue(String sql) {
    RexNode expression = read(sql);
    List<AggregateSpec.Piece> pieces = translator.pieces(List.of(expression));
    Function<Object[], Object> expected = Queries.stock(select, expression);
    for (Object[] row : ROWS) {
      assertThat(
              pieces.stream()
                  .filter(piece -> holds(piece.guard(), row))
                  .map(piece -> value(piece.arguments().get(0), row)))
          .containsExactly(comparable(expected.apply(row)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x * b.x < 3",
        "a.x / b.x < 3",
        "MOD(a.x + b.x, 2) = 0",
        "a.s LIKE b.s",
        "a.s || b.s < c.s"
      })
  void whatIsNotAdditiveHasNoFormula(String sql) {
    RexNode condition = read(sql);
    Conjunct conjunct = translator.conjunct(condition);
    assertThat(conjunct.formula()).isNull();
    assertThat(translator.expression(conjunct.asWritten())).isEqualTo(condition);
  }

  @Test
  void aFunctionOfTwoInputsHasNoPieces() {
    RexNode power = read("POWER(a.x, b.x)");
    assertThat(translator.pieces(List.of(power))).isNull();
  }

  @Test
  void anEqualityOfTermsIsAKey() {
    RexNode condition = read("a.k + 1 = b.k");
    Formula.Equal key = (Formula.Equal) translator.conjunct(condition).formula();
    assertThat(key.leaves().map(Scalar::input)).containsExactly(0, 1);
    assertThat(key.nullsMatch()).isFalse();
  }

  @Test
  void aGroupKeyThatChoosesBetweenTermsIsAChoice() {
    RexNode key = read("CASE WHEN a.x < b.x THEN a.v ELSE b.v END, a.v + b.v");
    Scalar.Choice choice = (Scalar.Choice) translator.key(key).shortcut();
    assertThat(choice.values()).extracting(Scalar::input).containsExactly(0, 1);
    assertThat(translator.key(select.getProjects().get(1)).shortcut()).isNull();
  }

  private boolean holds(Formula formula, Object[] row) {
    if (formula instanceof Formula.And and) {
      return and.operands().stream().allMatch(operand -> holds(operand, row));
    } else if (formula instanceof Formula.Or or) {
      return or.operands().stream().anyMatch(operand -> holds(operand, row));
    } else if (formula instanceof Formula.Not not) {
      return !holds(not.operand(), row);
    } else if (formula instanceof Formula.Selection atom) {
      return Objects.equals(
          value(atom.scalar(), row), atom instanceof Formula.IsTrue ? true : null);
    } else if (formula instanceof Formula.Equal equal) {
      Object left = value(equal.left(), row);
      boolean same =
          Objects.equals(left, value(equal.right(), row)) && (left != null || equal.nullsMatch());
      assertThat(equal.negation() == null || holds(equal.negation(), row) != same).isTrue();
      return same;
    }
    Formula.Less less = (Formula.Less) formula;
    Object left = value(less.left(), row);
    Object right = value(less.right(), row);
    return left != null
        && right != null
        && OrderKeys.compare(left, right) < (less.strict() ? 0 : 1);
  }

  private Object value(Scalar leaf, Object[] row) {
    return comparable(
        leaves
            .computeIfAbsent(leaf, unused -> Queries.stock(select, translator.expression(leaf)))
            .apply(row));
  }

  private Object value(Arithmetic node, Object[] row) {
    if (node.leaf() != null) {
      return value(node.leaf(), row);
    }
    Double first = (Double) value(node.operands().get(0), row);
    Double last = (Double) value(Iterables.getLast(node.operands()), row);
    return first == null || last == null
        ? null
        : comparable(
            switch (node.operator()) {
              case ADD -> first + last;
              case SUBTRACT -> first - last;
              case MULTIPLY -> first * last;
              case NEGATE -> -first;
              case CAST -> first;
              default -> throw new AssertionError(node);
            });
  }

  /** The tables' numbers are small halves, which doubles hold exactly. */
  private static Object comparable(Object value) {
    return value instanceof Number number ? (Object) (number.doubleValue() + 0.0) : value;
  }
}
