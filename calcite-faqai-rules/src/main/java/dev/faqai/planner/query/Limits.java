// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import org.apache.calcite.rex.RexNode;
import org.apiguardian.api.API;

/** Past these, a query keeps its stock plan. They bound the time that planning takes. */
@API(status = API.Status.INTERNAL)
public final class Limits {
  public static final int TABLES = 40;

  /** Operators, columns and literals in one expression, with the projections below it inlined. */
  public static final int EXPRESSION_NODES = 2_000;

  /** Inner joins that the outer joins of one operator expand to. */
  public static final int VARIANTS = 64;

  /** In mode AUTO, the branches of all those inner joins together. */
  public static final int BRANCHES_OF_VARIANTS = 512;

  private Limits() {}

  public static void checkTables(int count) {
    if (count > TABLES) {
      throw new Declined("it joins more than " + TABLES + " tables");
    }
  }

  public static RexNode checkSize(RexNode expression) {
    if (expression.nodeCount() > EXPRESSION_NODES) {
      throw new Declined("an expression has more than " + EXPRESSION_NODES + " parts");
    }
    return expression;
  }
}
