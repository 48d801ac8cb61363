// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.config.FaqAiMode;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.hint.HintStrategyTable;
import org.apache.calcite.rel.hint.Hintable;
import org.apache.calcite.rel.hint.RelHint;
import org.apiguardian.api.API;

/** The hints that override the mode. */
@API(status = API.Status.INTERNAL)
public final class Hints {
  private static final String FORCE = "FAQAI";
  private static final String OFF = "NO_FAQAI";

  public static final List<String> NAMES = List.of(FORCE, OFF);

  /** Lets both hints attach to every node that takes hints, so that they reach the plan. */
  public static final HintStrategyTable STRATEGIES =
      HintStrategyTable.builder()
          .hintStrategy(FORCE, (hint, rel) -> true)
          .hintStrategy(OFF, (hint, rel) -> true)
          .build();

  private Hints() {}

  /** Returns the mode that some nodes' hints ask for, if any; if they disagree, OFF. */
  public static Optional<FaqAiMode> modeOf(List<RelNode> nodes) {
    FaqAiMode mode = null;
    for (RelNode node : nodes) {
      for (RelHint hint :
          node instanceof Hintable hinted ? hinted.getHints() : List.<RelHint>of()) {
        if (hint.hintName.equalsIgnoreCase(OFF)) {
          return Optional.of(FaqAiMode.OFF);
        } else if (hint.hintName.equalsIgnoreCase(FORCE)) {
          mode = FaqAiMode.FORCE;
        }
      }
    }
    return Optional.ofNullable(mode);
  }
}
