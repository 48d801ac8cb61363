// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.distribute;

import dev.faqai.planner.translate.Translation;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.PartitionKey;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Variant;
import dev.faqai.runtime.engine.route.Merge;
import dev.faqai.runtime.engine.route.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.Strong;
import org.apache.calcite.rex.RexNode;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Finds out how a query's inputs may be divided among tasks. The data then decides which way. */
@API(status = API.Status.INTERNAL)
public final class Distribution {
  private final Translation translation;
  private final QueryPlan plan;
  private final PartitionKey key;
  private final long linear;
  private final @Nullable Choice choice;

  public Distribution(Translation translation) {
    this.translation = translation;
    plan = translation.plan();
    key = PartitionKey.sharedIn(plan);
    int[] linearInputs =
        IntStream.range(0, plan.inputs().size()).filter(plan::isLinearIn).toArray();
    linear = Arrays.stream(linearInputs).mapToLong(Variables::of).sum();
    // The side with fewer compared terms is the points, where the other is intervals.
    Comparator<Choice> best =
        Comparator.comparing((Choice one) -> !one.totals)
            .thenComparingLong(one -> one.terms(one.input).distinct().count());
    Stream<Choice> choices = Arrays.stream(linearInputs).mapToObj(this::cutting);
    choice = plan.inputs().size() == 2 ? choices.min(best).orElse(null) : null;
  }

  public Scheme scheme() {
    return new Scheme(
        plan.inputs().size(), key.inputs(), linear, choice == null ? null : choice.toCut());
  }

  private Choice cutting(int input) {
    int other = 1 - input;
    List<Variant> all = plan.variants().stream().flatMap(Variant::withSearched).toList();
    // The WHERE above an outer join does not decide which rows match, and so is not in all of
    // these.
    List<List<Formula>> meetings =
        all.stream()
            .filter(variant -> Variables.contains(variant.inputs() & ~variant.padded(), other))
            .map(variant -> variant.conjuncts().stream().flatMap(Conjunct::operands).toList())
            .toList();
    List<Formula.Less> comparisons =
        meetings.get(0).stream()
            .filter(formula -> meetings.stream().allMatch(meeting -> meeting.contains(formula)))
            .filter(formula -> formula instanceof Formula.Less less && comparesTerms(less))
            .map(Formula.Less.class::cast)
            .toList();
    List<Scalar> keyTerms = key.termsOf(other);
    Predicate<Scalar> isAlike =
        scalar -> !Variables.contains(scalar.inputs(), other) || keyTerms.contains(scalar);
    Predicate<Formula> isCutOrAlike =
        formula ->
            comparisons.contains(formula)
                || formula.atoms().flatMap(Formula.Atom::leaves).allMatch(isAlike);
    boolean totals =
        plan.conjuncts()
                .filter(conjunct -> !isAlike.test(conjunct.asWritten()))
                .allMatch(one -> one.formula() != null && one.operands().allMatch(isCutOrAlike))
            && plan.keys().stream().allMatch(isAlike)
            && (plan.output() != Output.ROWS
                || !Variables.contains(plan.variants().get(0).inputs(), other))
            && plan.aggregates().stream().allMatch(aggregate -> canTotal(aggregate, other));
    return new Choice(input, comparisons, totals);
  }

  private static boolean comparesTerms(Formula.Less less) {
    return less.isDirect()
        && less.leaves().allMatch(Scalar::isTerm)
        && less.left().inputs() != less.right().inputs();
  }

  /**
   * Whether {@link TotalsRewrite} can compute what the aggregate reads of an input before the join.
   */
  private boolean canTotal(AggregateSpec aggregate, int input) {
    boolean padded =
        plan.variants().stream().anyMatch(variant -> Variables.contains(variant.padded(), input));
    Predicate<Scalar> reads = scalar -> Variables.contains(scalar.inputs(), input);
    Predicate<Scalar> isSafe = scalar -> scalar.isTerm() && !scalar.canFail();
    List<PartialResult> partials = aggregate.function().split().orElseThrow().partials();
    return !partials.contains(PartialResult.STATE)
        && aggregate.arguments().stream()
            .filter(reads.negate())
            .allMatch(
                scalar -> partials.stream().noneMatch(PartialResult::isSum) || canWeigh(scalar))
        && aggregate.arguments().stream()
            .filter(reads)
            .allMatch(isSafe.and(scalar -> !padded || isNullOnPadding(scalar)))
        && aggregate.filter().stream()
            .map(Conjunct::asWritten)
            .filter(reads)
            .allMatch(isSafe.and(scalar -> !padded));
  }

  /** A host's product of a DECIMAL and a total's number of rows may be NULL past 38 digits. */
  private static boolean canWeigh(Scalar value) {
    return value.type().precision() + Merge.WEIGHT_DIGITS <= Merge.MAX_DIGITS;
  }

  private boolean isNullOnPadding(Scalar term) {
    RexNode expression = translation.expressions().get(term.id());
    return Strong.isNull(expression, RelOptUtil.InputFinder.bits(expression));
  }

  public List<Scalar> keyOf(int input) {
    return key.termsOf(input);
  }

  /** The comparisons by which the scheme's cut routes rows. */
  public List<Formula.Less> comparisons() {
    return choice == null ? List.of() : choice.comparisons;
  }

  public static Scalar termOf(Formula.Less less, int input) {
    return less.leaves().filter(term -> term.input() == input).findFirst().orElseThrow();
  }

  /** Lists the routings among which the sample will choose. */
  public String describe() {
    List<String> ways = new ArrayList<>();
    if (key.inputs() != 0) {
      ways.add(
          key.termsOf(Long.numberOfTrailingZeros(key.inputs())).stream()
              .map(translation::text)
              .collect(Collectors.joining(", ", "hash(", ")")));
    }
    if (choice != null && (key.inputs() != 0 || !choice.comparisons.isEmpty())) {
      ways.add(
          "ranges("
              + choice.terms(choice.input).findFirst().map(translation::text).orElse("")
              + ")"
              + (choice.totals ? " with totals" : ""));
    }
    ways.add(linear == 0 ? "single" : "grid");
    return String.join(" | ", ways);
  }

  /** Cutting one of two inputs. */
  private record Choice(int input, List<Formula.Less> comparisons, boolean totals) {
    Stream<Scalar> terms(int ofInput) {
      return comparisons.stream().map(less -> termOf(less, ofInput));
    }

    Scheme.Cut toCut() {
      List<Scheme.Comparison> cuts = new ArrayList<>();
      for (Formula.Less less : comparisons) {
        boolean isLeft = Variables.contains(less.left().inputs(), input);
        cuts.add(new Scheme.Comparison(isLeft, less.strict()));
      }
      return new Scheme.Cut(input, cuts, totals);
    }
  }
}
