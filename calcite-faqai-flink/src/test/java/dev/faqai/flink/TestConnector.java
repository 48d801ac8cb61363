// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.streaming.api.functions.sink.legacy.SinkFunction;
import org.apache.flink.streaming.api.legacy.io.CollectionInputFormat;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.sink.legacy.SinkFunctionProvider;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.InputFormatProvider;
import org.apache.flink.table.connector.source.LookupTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.abilities.SupportsFilterPushDown;
import org.apache.flink.table.connector.source.abilities.SupportsPartitionPushDown;
import org.apache.flink.table.connector.source.abilities.SupportsProjectionPushDown;
import org.apache.flink.table.connector.source.lookup.LookupFunctionProvider;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.expressions.ResolvedExpression;
import org.apache.flink.table.factories.DynamicTableSinkFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.functions.LookupFunction;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.DataType;

/** The connector 'test': an empty source that takes all that is pushed to it, and a sink. */
public final class TestConnector implements DynamicTableSourceFactory, DynamicTableSinkFactory {
  /** The rows that all sinks have got, each after its table's name. */
  static final Queue<String> WRITTEN = new ConcurrentLinkedQueue<>();

  @Override
  public String factoryIdentifier() {
    return "test";
  }

  @Override
  public Set<ConfigOption<?>> requiredOptions() {
    return Set.of();
  }

  @Override
  public Set<ConfigOption<?>> optionalOptions() {
    return Set.of();
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    return new Source();
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    return new Sink(
        context.getObjectIdentifier().getObjectName(), context.getPhysicalRowDataType());
  }

  private record Source()
      implements ScanTableSource,
          LookupTableSource,
          SupportsFilterPushDown,
          SupportsPartitionPushDown,
          SupportsProjectionPushDown {
    @Override
    public ChangelogMode getChangelogMode() {
      return ChangelogMode.insertOnly();
    }

    @Override
    public ScanRuntimeProvider getScanRuntimeProvider(ScanContext context) {
      return InputFormatProvider.of(
          new CollectionInputFormat<>(List.of(), new RowDataSerializer()));
    }

    @Override
    public LookupRuntimeProvider getLookupRuntimeProvider(LookupContext context) {
      return LookupFunctionProvider.of(new NoRows());
    }

    @Override
    public Result applyFilters(List<ResolvedExpression> filters) {
      return Result.of(filters, List.of());
    }

    @Override
    public Optional<List<Map<String, String>>> listPartitions() {
      return Optional.of(List.of(Map.of("p", "1"), Map.of("p", "2")));
    }

    @Override
    public void applyPartitions(List<Map<String, String>> partitions) {}

    @Override
    public boolean supportsNestedProjection() {
      return false;
    }

    @Override
    public void applyProjection(int[][] fields, DataType type) {}

    @Override
    public DynamicTableSource copy() {
      return new Source();
    }

    @Override
    public String asSummaryString() {
      return "test";
    }
  }

  /** Flink wants a function's class public. */
  public static final class NoRows extends LookupFunction {
    @Override
    public List<RowData> lookup(RowData key) {
      return List.of();
    }
  }

  private record Sink(String table, DataType type) implements DynamicTableSink {
    @Override
    public ChangelogMode getChangelogMode(ChangelogMode requested) {
      return requested;
    }

    @Override
    public SinkRuntimeProvider getSinkRuntimeProvider(Context context) {
      return SinkFunctionProvider.of(new Writer(table, context.createDataStructureConverter(type)));
    }

    @Override
    public DynamicTableSink copy() {
      return this;
    }

    @Override
    public String asSummaryString() {
      return "test";
    }
  }

  private record Writer(String table, DynamicTableSink.DataStructureConverter converter)
      implements SinkFunction<RowData> {
    @Override
    public void invoke(RowData row, Context context) {
      WRITTEN.add(table + converter.toExternal(row));
    }
  }
}
