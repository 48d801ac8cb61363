// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.Limits;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.translate.Translation;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Branch;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSimplify;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Decides whether a valid rewrite is wanted. It needs no statistics, which most tables lack.
 *
 * @param isEnumerable whether the Enumerable operator will run it, and not a host that makes
 *     something else of it and has checks of its own
 * @param stock what the stock plan has its databases do, if that is known
 */
@API(status = API.Status.INTERNAL)
public record Policy(FaqAiMode mode, boolean isEnumerable, @Nullable RemoteWork stock) {
  /** For a caller that only wants a join recognised, and makes what it will of it. */
  public static final Policy ALWAYS = new Policy(FaqAiMode.FORCE, false, null);

  /** A join and its first subqueries; simplifying all of a long chain would slow its planning. */
  private static final int SIMPLIFIED_VARIANTS = 4;

  /** Throws {@link Declined} unless at least one of some operators is worth having. */
  void require(List<LogicalFaqAi> operators, boolean replacesSubQuery) {
    if (mode != FaqAiMode.FORCE) {
      operators.forEach(Policy::checkEqualities);
      operators.forEach(Policy::checkBranches);
      operators.forEach(Policy::checkSatisfiable);
    }
    List<String> objections =
        operators.stream().map(operator -> objection(operator, replacesSubQuery)).toList();
    if (objections.stream().noneMatch(String::isEmpty)) {
      throw new Declined(objections.get(0));
    }
  }

  /** Whether a part of a larger join stays in its database, as one input. */
  boolean leavesToDatabase(RelNode part, RelNode whole) {
    // A cross join is left open, since only the conditions above it say what it is good for.
    return mode != FaqAiMode.FORCE
        && isEnumerable
        && Sources.soleDatabaseOf(part) != null
        && Sources.soleDatabaseOf(whole) == null
        && (stock == null || stock.joinsAllOf(part))
        && Plans.outerReferences(part).isEmpty()
        && Plans.nodes(part).stream()
            .noneMatch(below -> below instanceof Join join && join.getCondition().isAlwaysTrue());
  }

  /** An equality that Calcite can hash must not come to be tested on the pairs. */
  private static void checkEqualities(LogicalFaqAi operator) {
    Translation translation = operator.translation();
    Fields fields = new Fields(operator.getInputs());
    for (Conjunct conjunct : translation.plan().conjuncts().toList()) {
      if (translation.expressions().get(conjunct.asWritten().id()) instanceof RexCall call
          && (call.isA(SqlKind.EQUALS) || call.isA(SqlKind.IS_NOT_DISTINCT_FROM))) {
        long left = fields.inputsOf(call.getOperands().get(0));
        long right = fields.inputsOf(call.getOperands().get(1));
        // A sum that may overflow is tested on the pairs too, where stock hashes a join by keys.
        boolean mayBeTested =
            conjunct.formula() == null
                || (conjunct
                        .atoms()
                        .anyMatch(atom -> atom instanceof Formula.Less less && !less.isDirect())
                    && (hasKeyWithin(translation.plan(), left)
                        || hasKeyWithin(translation.plan(), right)));
        if (mayBeTested && left != 0 && right != 0 && (left & right) == 0) {
          throw new Declined(
              translation.text(conjunct.asWritten())
                  + " can be the key of a hash join, but not of the operator");
        }
      }
    }
  }

  /** Calcite reads no table for a join that it can see to be empty. */
  private static void checkSatisfiable(LogicalFaqAi operator) {
    RexBuilder rexBuilder = operator.getCluster().getRexBuilder();
    RexSimplify simplify = new RexSimplify(rexBuilder, RelOptPredicateList.EMPTY, RexUtil.EXECUTOR);
    Translation translation = operator.translation();
    Function<Conjunct, RexNode> written =
        conjunct -> translation.expressions().get(conjunct.asWritten().id());
    Stream<RexNode> conditions =
        translation
            .plan()
            .variants()
            .get(0)
            .withSearched()
            .filter(variant -> variant.padded() == 0 && !variant.conjuncts().isEmpty())
            .limit(SIMPLIFIED_VARIANTS)
            .map(variant -> variant.conjuncts().stream().map(written).toList())
            .map(conjuncts -> RexUtil.composeConjunction(rexBuilder, conjuncts));
    if ((operator.getInputs().size() == 2
            && operator.getInputs().stream()
                .anyMatch(
                    input -> Plans.strip(input) instanceof Values values && Values.isEmpty(values)))
        || conditions.anyMatch(
            condition -> simplify.simplifyUnknownAsFalse(condition).isAlwaysFalse())) {
      throw new Declined("Calcite can see that a part of the join has no rows");
    }
  }

  /** Outer joins multiply the branches of their conditions, and each takes time to plan. */
  private static void checkBranches(LogicalFaqAi operator) {
    long total = 0;
    for (Variant variant : operator.translation().plan().variants()) {
      total +=
          variant.conjuncts().stream()
              .filter(conjunct -> conjunct.formula() instanceof Formula.Or)
              .mapToLong(
                  conjunct ->
                      Math.max(1, conjunct.atoms().filter(Formula.Less.class::isInstance).count()))
              .reduce(1, (x, y) -> Math.min(Branch.LIMIT, x * y));
    }
    if (total > Limits.BRANCHES_OF_VARIANTS) {
      throw new Declined(
          "its outer joins and their conditions expand to more than "
              + Limits.BRANCHES_OF_VARIANTS
              + " branches");
    }
  }

  private static boolean hasKeyWithin(QueryPlan plan, long inputs) {
    return plan.conjuncts()
        .flatMap(Conjunct::equalities)
        .anyMatch(key -> key.leaves().allMatch(term -> Variables.covers(inputs, term.inputs())));
  }

  /** Whether anything but keys relates the tables. */
  static boolean compares(QueryPlan plan) {
    return plan.atoms().anyMatch(Formula.Less.class::isInstance)
        || plan.conjuncts()
            .anyMatch(
                conjunct ->
                    !(conjunct.formula() instanceof Formula.Equal)
                        && conjunct.atoms().anyMatch(Formula.Equal.class::isInstance));
  }

  private String objection(LogicalFaqAi operator, boolean replacesSubQuery) {
    QueryPlan plan = operator.translation().plan();
    List<Formula.Atom> atoms = plan.conjuncts().flatMap(Conjunct::atoms).toList();
    boolean compares = compares(plan);
    if (mode == FaqAiMode.FORCE) {
      return compares
              || replacesSubQuery
              || plan.output() != Output.ROWS
              || plan.conjuncts().anyMatch(conjunct -> conjunct.formula() == null)
          ? ""
          : "the join has no inequality and no aggregate that the operator computes, so there is"
              + " nothing to gain";
    } else if (!compares && plan.output() != Output.GROUPS) {
      return "no inequality relates the tables, so there is nothing to gain";
    } else if (!compares && onlyLooksUp(operator, atoms)) {
      return "each join is a lookup by a unique key, so there is nothing to gain";
    }
    return "";
  }

  /**
   * Whether each input but one meets at most one row, so that the join is no larger than an input.
   */
  private static boolean onlyLooksUp(LogicalFaqAi operator, List<Formula.Atom> atoms) {
    RelMetadataQuery mq = operator.getCluster().getMetadataQuery();
    List<Formula.Equal> equalities =
        atoms.stream()
            .filter(Formula.Equal.class::isInstance)
            .map(Formula.Equal.class::cast)
            .collect(Collectors.toCollection(ArrayList::new));
    Set<Integer> left =
        Arrays.stream(Variables.list(operator.translation().plan().variants().get(0).inputs()))
            .boxed()
            .collect(Collectors.toCollection(TreeSet::new));
    while (left.size() > 1) {
      Optional<Integer> lookedUp =
          left.stream()
              .filter(
                  input -> {
                    ImmutableBitSet key =
                        ImmutableBitSet.of(
                            equalities.stream()
                                .flatMap(Formula.Equal::leaves)
                                .filter(
                                    term ->
                                        term.input() == input
                                            && term.shortcut() instanceof Scalar.Identity)
                                .map(term -> term.fields().get(0).index())
                                .toList());
                    Double maxRows = mq.getMaxRowCount(operator.getInput(input));
                    return (maxRows != null && maxRows <= 1)
                        || (!key.isEmpty()
                            && Boolean.TRUE.equals(
                                mq.areColumnsUnique(operator.getInput(input), key)));
                  })
              .findFirst();
      if (lookedUp.isEmpty()) {
        return false;
      }
      left.remove(lookedUp.get());
      equalities.removeIf(
          equality -> equality.leaves().anyMatch(term -> term.input() == lookedUp.get()));
    }
    return true;
  }
}
