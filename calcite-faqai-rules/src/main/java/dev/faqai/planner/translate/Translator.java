// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.Fields;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.List;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The one reader of SQL's expressions over a join: conditions become formulas, and values
 * arithmetic on terms. What counts as one input is up to the {@link Fields}.
 */
@API(status = API.Status.INTERNAL)
public final class Translator {
  private final ScalarTable scalars;
  private final Arithmetics arithmetics;
  private final Conditions conditions;

  public Translator(RexBuilder rexBuilder, Fields fields) {
    scalars = new ScalarTable(fields);
    arithmetics = new Arithmetics(rexBuilder, scalars);
    conditions = new Conditions(rexBuilder, scalars, arithmetics);
  }

  public Scalar scalar(RexNode expression) {
    return scalars.of(expression);
  }

  /** By id, the expression of each scalar so far. */
  public List<RexNode> expressions() {
    return scalars.expressions();
  }

  public RexNode expression(Scalar scalar) {
    return expressions().get(scalar.id());
  }

  /** Translates a conjunct of a join, in which an equality is a hash key. */
  public Conjunct conjunct(RexNode condition) {
    return conditions.conjunct(condition, true);
  }

  /** Returns disjoint cases with arithmetic for each value, or null if there are none such. */
  public @Nullable List<AggregateSpec.Piece> pieces(List<RexNode> values) {
    return NotFactorizable.orNull(
        () ->
            conditions.cases(values).stream()
                .map(
                    one ->
                        new AggregateSpec.Piece(
                            one.guard(), one.value().stream().map(arithmetics::of).toList()))
                .toList());
  }

  AggregateSpec aggregate(Call call, String name) {
    return new AggregateSpec(
        name,
        call.function(),
        ValueTypes.of(call.type()),
        call.distinct(),
        call.arguments().stream().map(scalars::of).toList(),
        call.filter().stream().map(condition -> conditions.conjunct(condition, false)).toList(),
        pieces(call.arguments()));
  }

  /** A key that chooses between terms by comparing inputs need not be evaluated on the pairs. */
  Scalar key(RexNode expression) {
    Scalar key = scalars.of(expression);
    List<Conditions.Case<List<RexNode>>> cases =
        scalars.isLeaf(expression)
            ? null
            : NotFactorizable.orNull(() -> conditions.cases(List.of(expression)));
    if (cases == null || !cases.stream().allMatch(one -> scalars.isLeaf(one.value().get(0)))) {
      return key;
    }
    Scalar.Choice choice =
        new Scalar.Choice(
            cases.stream().map(Conditions.Case::guard).toList(),
            cases.stream().map(one -> scalars.of(one.value().get(0))).toList());
    return new Scalar(key.id(), key.type(), key.fields(), choice, key.canFail(), key.costly());
  }
}
