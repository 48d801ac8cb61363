// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.ValueType;
import java.util.List;

/** An aggregate function of numbers that follows from a {@link MomentAccumulator}. */
interface MomentFunction extends AccumulatingFunction {
  @Override
  default boolean accepts(List<ValueType> arguments, ValueType result) {
    return result.isNumber() && arguments.stream().allMatch(ValueType::isNumber);
  }

  @Override
  default boolean factorizes(List<Arithmetic> arguments) {
    return arguments.stream().allMatch(argument -> Polynomial.of(argument) != null);
  }
}
