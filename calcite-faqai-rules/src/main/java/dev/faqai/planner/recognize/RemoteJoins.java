// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.QueryPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * What mode AUTO may take from a JDBC database. Calcite may send a database any part of a statement
 * that reads only its tables, so the precision, collation, padding and NaN of that part are the
 * database's. The operator stays out unless it would give the same answer, and sooner.
 *
 * @param stock what the stock plan has its databases do; if null, all that they could
 */
record RemoteJoins(@Nullable RemoteWork stock) {
  /** Fetching a row costs about as much as a database's test of this many pairs. */
  private static final int SMALLER_SIDE = 100;

  /** Below this, the database is done in the time that a second query takes. */
  private static final int LARGER_SIDE = 1_000;

  /** Returns the replacement of a node with the database's meaning, or throws {@link Declined}. */
  RelNode admit(RelNode original, RelNode replacement, @Nullable List<RelNode> ancestors) {
    if (!RemoteWork.isPossibleIn(original)) {
      return replacement;
    }
    boolean isJoinedThere = stock == null || stock.joinsAnyOf(original);
    if (isJoinedThere && ancestors != null && isPartOfLargerJoin(original, ancestors)) {
      throw leave("it is part of a larger join, of which a database may run any part");
    }
    // Those below a planner's vertex were made, and admitted, earlier.
    List<LogicalFaqAi> operators = new ArrayList<>(Plans.nodes(replacement, LogicalFaqAi.class));
    operators.removeAll(Plans.nodes(original, LogicalFaqAi.class));
    JdbcConvention database = Sources.soleDatabaseOf(original);
    if (database == null || !isJoinedThere) {
      operators.forEach(operator -> checkAcrossSources(operator, isJoinedThere));
      return replacement;
    }
    if (!operators.stream().allMatch(RemoteJoins::hasNoKey)) {
      throw leave("its tables are all in one database, which can join them by their key");
    } else if (ancestors == null) {
      throw leave("its tables are all in one database, and what stands above the join is unknown");
    }
    new DatabaseMeaning(database.dialect)
        .check(
            replacement,
            ancestors.stream()
                .takeWhile(
                    node -> !(node instanceof TableModify) && Sources.soleDatabaseOf(node) != null)
                .toList());
    if (operators.stream().noneMatch(RemoteJoins::isWorthFetching)) {
      throw leave(
          "its tables are all in one database, and are not known to give "
              + LARGER_SIDE
              + " and "
              + SMALLER_SIDE
              + " rows, so it joins them sooner than they could be fetched");
    }
    return Plans.transform(
        replacement,
        node -> node instanceof LogicalFaqAi operator ? DatabaseMeaning.widened(operator) : node);
  }

  static Declined leave(String reason) {
    return new Declined(reason + "; the hint /*+ FAQAI */ takes the work back");
  }

  /** The rules have been offered the whole join first, and have declined it. */
  private static boolean isPartOfLargerJoin(RelNode original, List<RelNode> ancestors) {
    return !(original instanceof Aggregate)
        && SubQueries.correlatedIn(Plans.expressions(original)).isEmpty()
        && ancestors.stream()
            .dropWhile(Project.class::isInstance)
            .limit(1)
            .anyMatch(node -> node instanceof Join || node instanceof Filter);
  }

  private static boolean hasNoKey(LogicalFaqAi operator) {
    QueryPlan plan = operator.translation().plan();
    return Policy.compares(plan)
        && plan.conjuncts().flatMap(Conjunct::atoms).noneMatch(Formula.Equal.class::isInstance);
  }

  private static boolean isWorthFetching(LogicalFaqAi operator) {
    List<RelNode> inputs = operator.getInputs();
    return inputs.stream().anyMatch(input -> SizeProbe.hasRows(input, LARGER_SIDE))
        && inputs.stream().filter(input -> SizeProbe.hasRows(input, SMALLER_SIDE)).limit(2).count()
            == 2;
  }

  /** No database runs the whole join, but Calcite's rules may still find a part for one. */
  private void checkAcrossSources(LogicalFaqAi operator, boolean isJoinedThere) {
    JoinQuery query = operator.query();
    List<RelNode> inputs = operator.getInputs();
    if (!Policy.compares(operator.translation().plan())
        && (query.output() != Output.GROUPS || query.calls().isEmpty())
        && (stock == null || stock.aggregates())
        && RemoteWork.isPossibleIn(operator)) {
      throw leave("a database can group its table by the join's key before it is fetched");
    }
    Fields fields = new Fields(inputs);
    for (RexNode condition : query.tree().conditions().toList()) {
      if (isJoinedThere) {
        checkCondition(condition, inputs, fields);
      }
      // With a stock plan, the finished plans are compared instead.
      if (stock == null) {
        checkTerms(condition, inputs, fields);
      }
    }
  }

  private static void checkCondition(RexNode condition, List<RelNode> inputs, Fields fields) {
    List<RelNode> read =
        Arrays.stream(Variables.list(fields.inputsOf(condition))).mapToObj(inputs::get).toList();
    for (RelNode input : read.size() > 1 ? read : List.<RelNode>of()) {
      for (JdbcConvention database : Sources.databasesOf(input)) {
        // VALUES can be sent to any database.
        if (read.stream()
            .allMatch(
                other ->
                    Sources.databasesOf(other).contains(database)
                        || Sources.scans(other).findAny().isEmpty())) {
          throw leave("a condition relates tables of one database, which may join those first");
        }
      }
    }
  }

  /** Calcite may move a term of a join's condition into the database that holds its table. */
  private static void checkTerms(RexNode expression, List<RelNode> inputs, Fields fields) {
    long read = fields.inputsOf(expression);
    if (!(expression instanceof RexCall call) || read == 0) {
      return;
    } else if (Long.bitCount(read) > 1) {
      call.getOperands().forEach(operand -> checkTerms(operand, inputs, fields));
      return;
    }
    JdbcConvention database = Sources.soleDatabaseOf(inputs.get(Long.numberOfTrailingZeros(read)));
    if (database != null && !new DatabaseMeaning(database.dialect).isFetchedAlike(call)) {
      throw leave(
          "a condition applies "
              + call.getOperator().getName()
              + " to a database's column, and the database may mean something else by it");
    }
  }
}
