// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import com.google.common.collect.Iterables;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.Strong;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apiguardian.api.API;

/** The concatenated fields of some inputs. */
@API(status = API.Status.INTERNAL)
public final class Fields {
  private final List<RelDataTypeField> fields = new ArrayList<>();
  private final List<Scalar.Field> positions = new ArrayList<>();

  public Fields(List<RelNode> inputs) {
    for (int input = 0; input < inputs.size(); input++) {
      for (RelDataTypeField field : inputs.get(input).getRowType().getFieldList()) {
        fields.add(field);
        positions.add(new Scalar.Field(input, field.getIndex()));
      }
    }
  }

  /** Returns the same fields with each group of inputs, a bit mask, as one input. */
  public Fields grouped(List<Long> groups) {
    Fields grouped = new Fields(List.of());
    grouped.fields.addAll(fields);
    int[] counts = new int[groups.size()];
    for (Scalar.Field position : positions) {
      int group = Iterables.indexOf(groups, inputs -> Variables.contains(inputs, position.input()));
      grouped.positions.add(new Scalar.Field(group, counts[group]++));
    }
    return grouped;
  }

  public int count() {
    return fields.size();
  }

  /** The number of the fields of the inputs before one. */
  public int offset(int input) {
    return (int) positions.stream().filter(position -> position.input() < input).count();
  }

  public RelDataTypeField field(int index) {
    return fields.get(index);
  }

  public Scalar.Field position(int index) {
    return positions.get(index);
  }

  /** The fields that an expression reads, ascending. */
  public List<Scalar.Field> readBy(RexNode expression) {
    return RelOptUtil.InputFinder.bits(expression).asList().stream().map(positions::get).toList();
  }

  /** The inputs that an expression reads, as a bit mask. */
  public long inputsOf(RexNode expression) {
    return Variables.union(readBy(expression), field -> Variables.of(field.input()));
  }

  public long inputsOf(Stream<RexNode> expressions) {
    return Variables.union(expressions.toList(), this::inputsOf);
  }

  /** Returns an expression on one input in terms of that input's own fields. */
  public RexNode local(RexNode expression) {
    return replace(
        expression,
        reference -> {
          RelDataTypeField field = field(reference.getIndex());
          return new RexInputRef(field.getIndex(), field.getType());
        });
  }

  /** Whether some conjunct cannot be true where all fields of some inputs are NULL. */
  public boolean rejectsNulls(List<RexNode> conjuncts, long inputs) {
    Strong strong =
        new Strong() {
          @Override
          public boolean isNull(RexInputRef reference) {
            return Variables.contains(inputs, position(reference.getIndex()).input());
          }
        };
    return conjuncts.stream().anyMatch(strong::isNotTrue);
  }

  /** Returns the references in an expression, one for each field, ascending. */
  public static List<RexInputRef> references(RexNode expression) {
    Map<Integer, RexInputRef> read = new TreeMap<>();
    replace(expression, field -> read.computeIfAbsent(field.getIndex(), unused -> field));
    return List.copyOf(read.values());
  }

  /** Returns an expression over a row of just its {@link #references}. */
  public static RexNode packed(RexNode expression) {
    List<Integer> read = RelOptUtil.InputFinder.bits(expression).asList();
    return replace(
        expression, field -> new RexInputRef(read.indexOf(field.getIndex()), field.getType()));
  }

  /** Replaces every reference to a field. */
  public static RexNode replace(RexNode expression, Function<RexInputRef, RexNode> replacement) {
    return expression.accept(RexNodes.replacing(RexInputRef.class, replacement));
  }
}
