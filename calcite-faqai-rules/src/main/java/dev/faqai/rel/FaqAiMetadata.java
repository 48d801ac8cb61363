// SPDX-License-Identifier: Apache-2.0
package dev.faqai.rel;

import dev.faqai.planner.query.JoinQuery;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.metadata.BuiltInMetadata;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.util.ImmutableBitSet;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What Calcite's metadata can know of a {@link FaqAi} beyond its row count and cost. */
@API(status = API.Status.INTERNAL)
public final class FaqAiMetadata {
  public static final RelMetadataProvider PROVIDER =
      ChainedRelMetadataProvider.of(
          List.of(
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new Uniqueness(), BuiltInMetadata.ColumnUniqueness.Handler.class),
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new UniqueKeys(), BuiltInMetadata.UniqueKeys.Handler.class),
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new MinRows(), BuiltInMetadata.MinRowCount.Handler.class),
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new Origins(), BuiltInMetadata.ColumnOrigin.Handler.class),
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new MaxRows(), BuiltInMetadata.MaxRowCount.Handler.class)));

  private FaqAiMetadata() {}

  /** The keys of one grouping set are unique, and so is what was unique in a row-by-row input. */
  public static final class Uniqueness
      implements MetadataHandler<BuiltInMetadata.ColumnUniqueness> {
    @Override
    public MetadataDef<BuiltInMetadata.ColumnUniqueness> getDef() {
      return BuiltInMetadata.ColumnUniqueness.DEF;
    }

    public @Nullable Boolean areColumnsUnique(
        FaqAi rel, RelMetadataQuery mq, ImmutableBitSet columns, boolean ignoreNulls) {
      JoinQuery query = rel.query();
      if (query.output() == Output.PER_ROW) {
        return mq.areColumnsUnique(
            rel.getInput(0),
            ImmutableBitSet.of(
                columns.asList().stream()
                    .filter(column -> column < query.keys().size())
                    .map(column -> ((RexInputRef) query.keys().get(column)).getIndex())
                    .toList()),
            ignoreNulls);
      }
      return (query.groupingSets().size() == 1
              && columns.contains(ImmutableBitSet.of(query.groupingSets().get(0))))
          ? Boolean.TRUE
          : null;
    }
  }

  /** The keys of a single grouping set. */
  public static final class UniqueKeys implements MetadataHandler<BuiltInMetadata.UniqueKeys> {
    @Override
    public MetadataDef<BuiltInMetadata.UniqueKeys> getDef() {
      return BuiltInMetadata.UniqueKeys.DEF;
    }

    public @Nullable Set<ImmutableBitSet> getUniqueKeys(
        FaqAi rel, RelMetadataQuery mq, boolean ignoreNulls) {
      List<List<Integer>> sets = rel.query().groupingSets();
      return sets.size() == 1 ? Set.of(ImmutableBitSet.of(sets.get(0))) : null;
    }
  }

  /** A grouping set with no keys has its row even if the join is empty. */
  public static final class MinRows implements MetadataHandler<BuiltInMetadata.MinRowCount> {
    @Override
    public MetadataDef<BuiltInMetadata.MinRowCount> getDef() {
      return BuiltInMetadata.MinRowCount.DEF;
    }

    public @Nullable Double getMinRowCount(FaqAi rel, RelMetadataQuery mq) {
      if (rel.query().output() == Output.PER_ROW) {
        return mq.getMinRowCount(rel.getInput(0));
      }
      return (double) rel.query().groupingSets().stream().filter(List::isEmpty).count();
    }
  }

  /** A column comes from the fields that its key or its call's arguments read. */
  public static final class Origins implements MetadataHandler<BuiltInMetadata.ColumnOrigin> {
    @Override
    public MetadataDef<BuiltInMetadata.ColumnOrigin> getDef() {
      return BuiltInMetadata.ColumnOrigin.DEF;
    }

    public @Nullable Set<RelColumnOrigin> getColumnOrigins(
        FaqAi rel, RelMetadataQuery mq, int column) {
      QueryPlan plan = rel.translation().plan();
      boolean isKey = column < plan.keys().size();
      Set<RelColumnOrigin> origins = new HashSet<>();
      for (Scalar scalar :
          isKey
              ? List.of(plan.keys().get(column))
              : plan.aggregates().get(column - plan.keys().size()).arguments()) {
        boolean derived =
            !isKey
                || !(scalar.shortcut() instanceof Scalar.Identity)
                || (scalar.inputs() & rel.query().tree().nullable()) != 0;
        for (Scalar.Field field : scalar.fields()) {
          Set<RelColumnOrigin> below =
              mq.getColumnOrigins(rel.getInput(field.input()), field.index());
          if (below == null) {
            return null;
          }
          for (RelColumnOrigin origin : below) {
            int ordinal = origin.getOriginColumnOrdinal();
            origins.add(
                new RelColumnOrigin(
                    origin.getOriginTable(), ordinal, derived || origin.isDerived()));
          }
        }
      }
      return origins;
    }
  }

  /** Without keys there is one row for each grouping set. */
  public static final class MaxRows implements MetadataHandler<BuiltInMetadata.MaxRowCount> {
    @Override
    public MetadataDef<BuiltInMetadata.MaxRowCount> getDef() {
      return BuiltInMetadata.MaxRowCount.DEF;
    }

    public @Nullable Double getMaxRowCount(FaqAi rel, RelMetadataQuery mq) {
      JoinQuery query = rel.query();
      if (query.output() == Output.PER_ROW) {
        return mq.getMaxRowCount(rel.getInput(0));
      }
      return query.output() == Output.GROUPS && query.keys().isEmpty()
          ? query.groupingSets().size()
          : Double.POSITIVE_INFINITY;
    }
  }
}
