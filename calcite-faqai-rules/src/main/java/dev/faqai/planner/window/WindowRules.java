// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.recognize.FaqAiRule;
import dev.faqai.planner.recognize.Policy;
import dev.faqai.rel.LogicalFaqAi;
import org.apache.calcite.rel.RelNode;
import org.apiguardian.api.API;

/**
 * Turns a rule that makes operators into one that makes standard operators.
 *
 * <pre>{@code
 * Aggregate(COUNT())             Aggregate($SUM0(running))
 *   Join(b.y < a.x)       =>       Filter(side is probe)
 *     A                              Project(side, running = SUM(weight) OVER (ORDER BY place, tie))
 *     B                                Union(all)
 *                                        Project(probe, place = x, tie, weight = 0) over A
 *                                        Project(data, place = y, tie, weight = 1) over B
 * }</pre>
 *
 * <p>The rule recognises and lowers in one step, so the planner never sees a {@link LogicalFaqAi},
 * and a query that cannot be lowered stays as it was.
 */
@API(status = API.Status.INTERNAL)
public final class WindowRules {
  private WindowRules() {}

  /** Returns the rule for a planner's own use. */
  public static FaqAiRule.Config of(FaqAiRule.Config rule) {
    return of(rule, Target.PLANNER);
  }

  static FaqAiRule.Config of(FaqAiRule.Config rule, Target target) {
    return rule.withRewrite(
            (rel, policy) -> {
              // AUTO would leave a join to the database that holds its tables, which is where the
              // lowered plan runs too.
              RelNode recognized = rule.rewrite().apply(rel, Policy.ALWAYS);
              return recognized == null ? null : WindowRewrite.lowerAll(recognized, target);
            })
        .withEnumerable(false)
        .withDescription(rule.description() + "ToWindows")
        .as(FaqAiRule.Config.class);
  }
}
