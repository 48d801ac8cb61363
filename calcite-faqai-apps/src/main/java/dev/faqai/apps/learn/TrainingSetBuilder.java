// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static com.google.common.base.Preconditions.checkArgument;

import dev.faqai.apps.join.JoinedTables;
import dev.faqai.apps.join.Summand;
import dev.faqai.apps.sql.LoadedJoin;
import dev.faqai.apps.sql.QueryReader;
import dev.faqai.runtime.exec.Execution;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Loads and indexes a query once, and turns its columns into features. */
final class TrainingSetBuilder {
  /** The descent keeps a matrix of this size squared. */
  private static final int MOST_FEATURES = 4096;

  /** A median need only be near the middle. */
  private static final int MEDIAN_SAMPLE = 1001;

  private final List<IndexedJoin> joins;
  private final List<TrainingSet.Part> parts = new ArrayList<>();
  private final List<Double> origins = new ArrayList<>();

  private TrainingSetBuilder(List<IndexedJoin> joins) {
    this.joins = joins;
    joins.forEach(
        join -> parts.add(new TrainingSet.Part(join.sums(), new ArrayList<>(), join.rows())));
  }

  static TrainingSet load(QueryReader reader, RelNode query, @Nullable Label label)
      throws SQLException {
    List<RelDataTypeField> features = new ArrayList<>(query.getRowType().getFieldList());
    Set<Integer> whole = new HashSet<>();
    if (label != null) {
      features.remove(label.field());
      if (label.kind().isClassifier()) {
        whole.add(label.field().getIndex());
      }
    }
    features.forEach(TrainingSetBuilder::typeOf);

    Execution execution = reader.execution();
    List<IndexedJoin> joins = new ArrayList<>();
    long skipped = 0;
    for (LoadedJoin loaded : LoadedJoin.load(reader, query, whole)) {
      JoinedTables complete = loaded.completeRows(execution);
      long rows = complete.count(execution);
      if (!complete.equals(loaded.tables())) {
        skipped += loaded.tables().count(execution) - rows;
      }
      if (rows > 0) {
        joins.add(IndexedJoin.of(execution, loaded, complete, rows));
      }
    }
    checkArgument(
        !joins.isEmpty(),
        skipped == 0
            ? "The join is empty, so there are no rows to learn from; check the query's conditions"
            : "The join is empty once rows with a NULL are skipped; leave that column out, or use"
                + " COALESCE");
    return new TrainingSetBuilder(joins).build(features, label, skipped);
  }

  private static Input.Type typeOf(RelDataTypeField field) {
    RelDataType type = field.getType();
    if (SqlTypeUtil.isCharacter(type)) {
      return Input.Type.TEXT;
    } else if (SqlTypeUtil.isBoolean(type)) {
      return Input.Type.BOOLEAN;
    }
    checkArgument(
        SqlTypeUtil.isNumeric(type),
        "The feature \"%s\" is %s, but must be a number, a boolean or text; convert it with EXTRACT"
            + " or CAST, or leave it out",
        field.getName(),
        type.getSqlTypeName());
    return Input.Type.NUMBER;
  }

  private TrainingSet build(List<RelDataTypeField> features, @Nullable Label label, long skipped) {
    List<Input> inputs = new ArrayList<>();
    for (RelDataTypeField field : features) {
      List<String> values = List.of();
      if (typeOf(field) == Input.Type.TEXT) {
        values = addText(field);
      } else {
        addNumber(field);
      }
      inputs.add(new Input(field.getName(), typeOf(field), values));
    }
    addCoded(0, value -> 1, 0);
    double spread = 0;
    List<Object> classes = List.of();
    if (label == null) {
      origins.add(0.0);
    } else if (label.kind().isClassifier()) {
      int output = label.field().getIndex();
      List<Object> found = label.classes(joins.stream().flatMap(join -> join.values(output)));
      double origin = label.kind() == LinearKind.ORDINAL ? (double) (Long) found.get(0) : 0;
      addCoded(output, value -> label.code(value, found), origin);
      classes = found;
    } else {
      spread = addNumber(label.field());
    }

    return new TrainingSet(
        new Encoding(inputs),
        parts,
        joins.stream().mapToLong(IndexedJoin::rows).reduce(0, Math::addExact),
        skipped,
        origins.stream().mapToDouble(origin -> origin).toArray(),
        spread,
        classes);
  }

  /** Adds a column for each value of a text field, and returns those values. */
  private List<String> addText(RelDataTypeField field) {
    List<String> values =
        joins.stream()
            .flatMap(join -> join.values(field.getIndex()))
            .distinct()
            .map(Object::toString)
            .sorted()
            .toList();
    int first = origins.size();
    checkArgument(
        first + values.size() <= MOST_FEATURES,
        "The text \"%s\" has %s values, each a feature, and a model has at most %s features; group"
            + " its values, or leave it out",
        field.getName(),
        values.size(),
        MOST_FEATURES);
    for (int i = 0; i < joins.size(); i++) {
      LoadedJoin.Share share = joins.get(i).shares(field.getIndex()).get(0);
      int[] hot = new int[share.values().size()];
      for (int row : joins.get(i).usedRows(share)) {
        String value = (String) share.get(row);
        hot[row] = first + Collections.binarySearch(values, value);
      }
      parts.get(i).summands().add(new Summand.OneHot(share.table(), hot));
    }
    values.forEach(value -> origins.add(0.0));
    return values;
  }

  /** Adds a column that is a function of an output's first share. */
  private void addCoded(int output, ToDoubleFunction<Object> code, double origin) {
    for (int i = 0; i < joins.size(); i++) {
      LoadedJoin.Share share = joins.get(i).shares(output).get(0);
      double[] values = new double[share.values().size()];
      for (int row : joins.get(i).usedRows(share)) {
        values[row] = code.applyAsDouble(share.get(row));
      }
      parts.get(i).summands().add(new Summand.Dense(share.table(), origins.size(), values));
    }
    origins.add(origin);
  }

  /** Adds a numeric column, and returns how far its values typically are from their middle. */
  private double addNumber(RelDataTypeField field) {
    int column = origins.size();
    double spread = 0;
    for (int i = 0; i < joins.size(); i++) {
      IndexedJoin join = joins.get(i);
      List<LoadedJoin.Share> shares = join.shares(field.getIndex());
      List<double[]> values = shares.stream().map(share -> finite(join, share, field)).toList();
      double[] shifts = new double[shares.size()];
      Arrays.setAll(shifts, s -> median(join.usedRows(shares.get(s)), row -> values.get(s)[row]));
      if (i == 0) {
        origins.add(Arrays.stream(shifts).sum());
      }
      shifts[0] = origins.get(column) - Arrays.stream(shifts).skip(1).sum();
      for (int s = 0; s < shares.size(); s++) {
        double[] shifted = values.get(s);
        int[] used = join.usedRows(shares.get(s));
        for (int row : used) {
          shifted[row] -= shifts[s];
        }
        spread = Math.max(spread, median(used, row -> Math.abs(shifted[row])));
        parts.get(i).summands().add(new Summand.Dense(shares.get(s).table(), column, shifted));
      }
    }
    return spread;
  }

  /** Returns a share's values, and zero for the rows outside the join, whatever they hold. */
  private static double[] finite(IndexedJoin join, LoadedJoin.Share share, RelDataTypeField field) {
    double[] values = new double[share.values().size()];
    for (int row : join.usedRows(share)) {
      double value = ((Number) share.get(row)).doubleValue();
      values[row] = share.coefficient() * value;
      if (!Double.isFinite(values[row])) {
        throw new IllegalArgumentException(
            "The column \"%s\" has the value %s; filter those rows out"
                .formatted(field.getName(), value));
      }
    }
    return values;
  }

  private static double median(int[] rows, IntToDoubleFunction values) {
    IntStream sample =
        rows.length <= MEDIAN_SAMPLE
            ? Arrays.stream(rows)
            : new Random(0).ints(MEDIAN_SAMPLE, 0, rows.length).map(i -> rows[i]);
    double[] sorted = sample.mapToDouble(values).sorted().toArray();
    return sorted[sorted.length / 2];
  }
}
