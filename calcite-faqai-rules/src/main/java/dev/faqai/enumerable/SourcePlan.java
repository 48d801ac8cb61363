// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.planner.query.Plans;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.rel.FaqAi;
import dev.faqai.runtime.engine.load.Source;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.table.ColumnarTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Decides what is read for an operator's inputs. A projection that only picks fields is skipped,
 * which saves a row's copy, and inputs that then scan the same table share one read.
 */
final class SourcePlan {
  private final List<Read> reads = new ArrayList<>();
  private final List<Source.Use> uses = new ArrayList<>();
  private final boolean mayStayOpen;

  SourcePlan(FaqAi operator, Map<Integer, ColumnarScan> columnarScans) {
    List<RelNode> inputs = operator.getInputs();
    mayStayOpen = isNestedLoopInStock(operator.translation().plan()) || isReadAlone(operator);
    for (int i = 0; i < inputs.size(); i++) {
      ColumnarScan scan = columnarScans.get(i);
      if (scan != null) {
        use(scan.table(), scan.rowType(), scan.fields());
      } else {
        add(
            inputs.get(i),
            IntStream.range(0, inputs.get(i).getRowType().getFieldCount()).boxed().toList());
      }
      Double rows = operator.getCluster().getMetadataQuery().getRowCount(inputs.get(i));
      reads.get(uses.get(i).source()).estimatedRows =
          Objects.requireNonNullElse(rows, Double.POSITIVE_INFINITY);
    }
  }

  /** Whether Calcite's own join would have its outer source open while it returns rows. */
  private static boolean isNestedLoopInStock(QueryPlan plan) {
    return plan.output() == Output.ROWS
        && plan.variants().size() == 1
        && plan.conjuncts().flatMap(Conjunct::equalities).findAny().isEmpty();
  }

  /**
   * Whether it is certain that nothing above the operator opens a source while it reads from it.
   */
  private static boolean isReadAlone(FaqAi operator) {
    RelNode rel = operator.getCluster().getPlanner().getRoot();
    while (rel != null) {
      if (rel instanceof RelSubset subset) {
        rel = subset.getBest();
      } else if (rel instanceof FaqAi found) {
        return found.query().equals(operator.query());
      } else {
        rel = rel.getInputs().size() == 1 ? rel.getInput(0) : null;
      }
    }
    return false;
  }

  private void add(RelNode rel, List<Integer> fields) {
    List<RexNode> projects =
        rel instanceof Project
                || (rel instanceof Calc calc && calc.getProgram().getCondition() == null)
            ? Plans.projects(rel)
            : null;
    if (projects != null && projects.stream().allMatch(RexInputRef.class::isInstance)) {
      add(
          rel.getInput(0),
          fields.stream().map(field -> ((RexInputRef) projects.get(field)).getIndex()).toList());
    } else {
      use(rel, rel.getRowType(), fields);
    }
  }

  private void use(Object origin, RelDataType rowType, List<Integer> fields) {
    Read read =
        reads.stream()
            .filter(other -> isSame(other.origin, origin))
            .findFirst()
            .orElseGet(
                () -> {
                  reads.add(new Read(origin, rowType));
                  return Util.last(reads);
                });
    fields.stream().filter(field -> !read.fields.contains(field)).forEach(read.fields::add);
    uses.add(
        new Source.Use(reads.indexOf(read), fields.stream().map(read.fields::indexOf).toList()));
  }

  /** Anything but a scan may give other rows the second time. */
  private static boolean isSame(Object first, Object second) {
    return first instanceof RelNode rel
        ? rel instanceof TableScan && rel.deepEquals(second)
        : first == second;
  }

  /** The expressions whose rows are read, in the order in which {@link #sources} takes them. */
  List<EnumerableRel> enumerated() {
    return reads.stream()
        .map(read -> read.origin)
        .filter(EnumerableRel.class::isInstance)
        .map(EnumerableRel.class::cast)
        .toList();
  }

  List<Source.Use> uses() {
    return uses;
  }

  /**
   * Each enumerable gives arrays or, if its rows have one field, perhaps just that field's values.
   */
  List<Source> sources(List<Enumerable<?>> enumerables, BitSet scalar) {
    List<Source> sources = new ArrayList<>();
    int next = 0;
    for (Read read : reads) {
      List<ValueType> types =
          read.fields.stream()
              .map(field -> ValueTypes.of(read.rowType.getFieldList().get(field).getType()))
              .toList();
      if (read.origin instanceof EnumerableRel) {
        Enumerable<?> rows = enumerables.get(next);
        boolean isScalar = scalar.get(next++);
        Supplier<Source.RowReader> open =
            () ->
                new EnumeratorReader(
                    rows.enumerator(), isScalar, new RowConversion(read.rowType, read.fields));
        sources.add(new Source.OfRows(types, read.fields, open, read.estimatedRows, mayStayOpen));
      } else {
        sources.add(
            new Source.OfColumns(
                types,
                () ->
                    ColumnarScan.toChunk(
                        types, ((ColumnarTable) read.origin).columns(List.copyOf(read.fields))),
                read.estimatedRows));
      }
    }
    return sources;
  }

  private static final class Read {
    final Object origin;
    final RelDataType rowType;
    final List<Integer> fields = new ArrayList<>();
    double estimatedRows;

    Read(Object origin, RelDataType rowType) {
      this.origin = origin;
      this.rowType = rowType;
    }
  }

  private static final class EnumeratorReader implements Source.RowReader {
    private final Enumerator<?> enumerator;
    private final boolean isScalar;
    private final RowConversion conversion;
    private final @Nullable Object[] single = new Object[1];

    EnumeratorReader(Enumerator<?> enumerator, boolean isScalar, RowConversion conversion) {
      this.enumerator = enumerator;
      this.isScalar = isScalar;
      this.conversion = conversion;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
      if (!enumerator.moveNext()) {
        return null;
      } else if (isScalar) {
        single[0] = enumerator.current();
        return conversion.apply(single);
      }
      return conversion.apply((Object[]) enumerator.current());
    }

    @Override
    public void close() {
      enumerator.close();
    }
  }
}
