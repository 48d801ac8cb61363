// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.engine.plan.Output;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql2rel.RelFieldTrimmer;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.mapping.Mapping;
import org.apache.calcite.util.mapping.MappingType;
import org.apache.calcite.util.mapping.Mappings;
import org.apiguardian.api.API;

/**
 * Calcite's field trimmer, which also drops the fields and calls of an operator that nobody reads.
 */
@API(status = API.Status.INTERNAL)
public final class FaqAiFieldTrimmer extends RelFieldTrimmer {
  public FaqAiFieldTrimmer(RelBuilder builder) {
    super(null, builder);
  }

  /** Calcite finds this by reflection. */
  public TrimResult trimFields(
      LogicalFaqAi rel, ImmutableBitSet fieldsUsed, Set<RelDataTypeField> extraFields) {
    JoinQuery query = rel.query();
    int fieldCount = rel.getRowType().getFieldCount();
    int keyCount = query.keys().size();
    int needed =
        Math.max(query.output() == Output.GROUPS ? keyCount : 0, fieldsUsed.isEmpty() ? 1 : 0);
    List<Integer> kept =
        IntStream.range(0, fieldCount)
            .filter(i -> i < needed || fieldsUsed.get(i))
            .boxed()
            .toList();
    Mapping mapping = Mappings.create(MappingType.INVERSE_SURJECTION, fieldCount, kept.size());
    RelDataTypeFactory.Builder rowType = rel.getCluster().getTypeFactory().builder();
    for (int field : kept) {
      mapping.set(field, rowType.getFieldCount());
      rowType.add(rel.getRowType().getFieldList().get(field));
    }
    List<RexNode> keys =
        kept.stream().filter(field -> field < keyCount).map(query.keys()::get).toList();
    List<Call> calls =
        kept.stream()
            .filter(field -> field >= keyCount)
            .map(field -> query.calls().get(field - keyCount))
            .toList();
    if (query.output() == Output.PER_ROW && calls.isEmpty()) {
      // The subquery's tables are then not read at all.
      return result(trim(Operators.project(rel.getInput(0), keys, rowType.build())), mapping);
    }
    RelNode narrow =
        kept.size() == fieldCount
            ? rel
            : Operators.create(
                rel.getInputs(),
                new JoinQuery(query.tree(), query.output(), keys, query.groupingSets(), calls),
                rowType.build());
    return result(
        narrow.copy(narrow.getTraitSet(), narrow.getInputs().stream().map(this::trim).toList()),
        mapping);
  }
}
