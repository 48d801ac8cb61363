// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.common.functions.DefaultOpenContext;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.functions.util.FunctionUtils;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.utils.ProjectedRowData;
import org.apache.flink.table.runtime.generated.GeneratedFunction;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.InstantiationUtil;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Compiles and opens expressions for one task, and closes them. */
final class Evaluator implements AutoCloseable {
  private final RuntimeContext context;
  private final List<MapFunction<RowData, Object>> opened = new ArrayList<>();

  Evaluator(RuntimeContext context) {
    this.context = context;
  }

  /** Returns a function of the expression's fields, all in the executor's values. */
  Function<@Nullable Object[], @Nullable Object> overValues(Expression expression) {
    if (expression.code() == null) {
      return values -> values[0];
    }
    RowCodec codec = new RowCodec(expression.arguments());
    MapFunction<RowData, Object> function = open(expression.code());
    return values -> Values.toExecutor(apply(function, codec.write(values)));
  }

  /** Returns a function of a row of the one input that the expression reads, in Flink's values. */
  Function<RowData, @Nullable Object> overRows(Expression expression) {
    if (expression.code() == null) {
      RowData.FieldGetter getter =
          RowData.createFieldGetter(
              expression.arguments().getTypeAt(0).copy(true), expression.fields()[0]);
      return getter::getFieldOrNull;
    }
    ProjectedRowData arguments = ProjectedRowData.from(expression.fields());
    MapFunction<RowData, Object> function = open(expression.code());
    return row -> apply(function, arguments.replaceRow(row));
  }

  private synchronized MapFunction<RowData, Object> open(
      GeneratedFunction<MapFunction<RowData, Object>> code) {
    try {
      ClassLoader loader = context.getUserCodeClassLoader();
      // Instances of one piece of code would otherwise share its user-defined functions.
      MapFunction<RowData, Object> function =
          InstantiationUtil.clone(code, loader).newInstance(loader);
      FunctionUtils.setFunctionRuntimeContext(function, context);
      FunctionUtils.openFunction(function, DefaultOpenContext.INSTANCE);
      opened.add(function);
      return function;
    } catch (Exception e) {
      throw new FlinkRuntimeException("Could not open " + code.getClassName(), e);
    }
  }

  private static @Nullable Object apply(MapFunction<RowData, Object> function, RowData row) {
    try {
      return function.map(row);
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new FlinkRuntimeException(e);
    }
  }

  @Override
  public synchronized void close() throws Exception {
    for (MapFunction<RowData, Object> function : opened) {
      FunctionUtils.closeFunction(function);
    }
    opened.clear();
  }
}
