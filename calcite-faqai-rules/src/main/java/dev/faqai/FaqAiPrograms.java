// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import dev.faqai.config.FaqAiMode;
import dev.faqai.enumerable.OperatorRules;
import dev.faqai.enumerable.StandardProgram;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.recognize.Phases;
import dev.faqai.planner.window.WindowRules;
import dev.faqai.rel.LogicalFaqAi;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;

/** The rules as phases of a planner's program. */
public final class FaqAiPrograms {
  private FaqAiPrograms() {}

  /**
   * Returns a logical phase that applies all the rules, and leaves a plan as it is if none fires.
   * Run it before decorrelation, after it, or both. If the planner is a Volcano planner, the phase
   * also gives it {@link FaqAiRules#TO_ENUMERABLE} and {@link FaqAiRules#FILTER_TRANSPOSE}.
   */
  public static Program rewrite(FaqAiMode mode) {
    return (planner, rel, traits, materializations, lattices) -> {
      Phases phases = new Phases(rel, mode, reason -> {});
      RelNode rewritten = phases.rewriteJoins(phases.rewriteSubQueries(rel));
      if (Plans.nodes(rewritten).stream().anyMatch(LogicalFaqAi.class::isInstance)) {
        OperatorRules.addTo(planner);
      }
      return rewritten;
    };
  }

  /**
   * Returns a logical phase that applies {@link FaqAiRules#windowRules}, and leaves a plan as it is
   * if none fires. Its result has only Calcite's own operators.
   */
  public static Program rewriteToWindows(FaqAiMode mode) {
    return (planner, rel, traits, materializations, lattices) -> {
      Phases phases = new Phases(WindowRules::of, rel, mode, reason -> {});
      return phases.rewriteJoins(phases.rewriteSubQueries(rel));
    };
  }

  /**
   * Returns {@link Programs#standard()} with the rules in their places. In mode AUTO, it plans a
   * statement again without them if planning fails on their operator.
   */
  public static Program standard(FaqAiMode mode) {
    return (planner, rel, traits, materializations, lattices) -> {
      StandardProgram program =
          new StandardProgram(
              new Phases(rel, mode, reason -> {}), rel, UnaryOperator.identity(), null);
      return program.run(planner, program.begin(), traits, materializations, lattices);
    };
  }
}
