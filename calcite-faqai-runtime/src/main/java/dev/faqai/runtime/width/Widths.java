// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import com.google.common.base.Suppliers;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * The six widths of a query, as defined by Abo Khamis et al. in <i>Functional Aggregate Queries
 * with Additive Inequalities</i>.
 *
 * <p>A width w says that tables of N rows take about N^w time, plus the size of the result. The
 * plain widths keep each inequality inside one bag. The relaxed ones let it span two adjacent bags,
 * and are never larger. Among either three, {@code subw <= sharpSubw <= faqw}.
 *
 * <pre>{@code
 * Widths widths = Widths.of(path); // R(a,b), S(b,c), T(c,d), a <= d
 * widths.relaxedFaqw(); // 2
 * widths.relaxedSharpSubw(); // 3/2
 * }</pre>
 *
 * <p>Each width is computed when first asked for, and kept. The problems are NP-hard, so each
 * search has a budget of counted steps, worth some twenty seconds, past which the result is an
 * upper bound that is not {@link Width#exact}. Submodular widths are mostly exact if at most seven
 * variables lie on cycles. A thread that is interrupted gets a {@link
 * java.util.concurrent.CancellationException}. Instances are thread-safe.
 */
public final class Widths {
  private static final ShapeCache<Widths> FOR_PLANNING = new ShapeCache<>();
  private static final ShapeCache<Widths> THOROUGH = new ShapeCache<>();

  /** Steps to list decompositions outside planning: the 1,430 of the 10-cycle fit. */
  private static final long THOROUGH_LISTING_STEPS = 100_000_000;

  /** Steps for a submodular width, counted by {@link LinearPrograms#maximizeLeast}. */
  private static final long PLANNING_PROGRAM_STEPS = 25_000_000;

  private static final long THOROUGH_PROGRAM_STEPS = 10_000_000_000L;

  private final Supplier<WidthCalculator> plain;
  private final Supplier<WidthCalculator> relaxed;

  private Widths(Shape shape, boolean thorough) {
    relaxed = calculator(shape, thorough);
    plain = shape.ligaments().isEmpty() ? relaxed : calculator(shape.unrelaxed(), thorough);
  }

  private static Supplier<WidthCalculator> calculator(Shape shape, boolean thorough) {
    return Suppliers.memoize(
        () ->
            thorough
                ? new WidthCalculator(
                    shape,
                    Decompositions.search(shape, THOROUGH_LISTING_STEPS),
                    THOROUGH_PROGRAM_STEPS)
                : new WidthCalculator(shape, Decompositions.of(shape), PLANNING_PROGRAM_STEPS));
  }

  /** Returns the widths of a hypergraph. */
  public static Widths of(Hypergraph hypergraph) {
    return THOROUGH.intern(hypergraph.shape(), new Widths(hypergraph.shape(), true));
  }

  /** Returns the widths of a query that is being planned, with budgets worth milliseconds. */
  @API(status = API.Status.INTERNAL)
  public static Widths of(Shape shape) {
    return FOR_PLANNING.intern(shape, new Widths(shape, false));
  }

  /** Returns the FAQ width: the cost of the best single tree decomposition. */
  public Width faqw() {
    return plain.get().faqw();
  }

  /** Returns the FAQ width over relaxed tree decompositions. */
  public Width relaxedFaqw() {
    return relaxed.get().faqw();
  }

  /** Returns the submodular width: the cost if the data is split and the sum is idempotent. */
  public Width subw() {
    return plain.get().subw();
  }

  /** Returns the submodular width over relaxed tree decompositions. */
  public Width relaxedSubw() {
    return relaxed.get().subw();
  }

  /** Returns the #-submodular width: the cost if the data is split, in any semiring. */
  public Width sharpSubw() {
    return plain.get().sharpSubw();
  }

  /** Returns the #-submodular width over relaxed tree decompositions. */
  public Width relaxedSharpSubw() {
    return relaxed.get().sharpSubw();
  }
}
