// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.load.Source;
import dev.faqai.runtime.engine.plan.Settings;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.engine.run.QueryRun;
import java.io.IOException;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.memory.ManagedMemoryUseCase;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.memory.MemoryManager;
import org.apache.flink.runtime.taskmanager.TaskManagerRuntimeInfo;
import org.apache.flink.streaming.api.operators.AbstractInput;
import org.apache.flink.streaming.api.operators.AbstractStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.AbstractStreamOperatorV2;
import org.apache.flink.streaming.api.operators.Input;
import org.apache.flink.streaming.api.operators.MultipleInputStreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.StreamTask;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.runtime.util.LazyMemorySegmentPool;
import org.apache.flink.table.runtime.util.ResettableExternalBuffer;
import org.apache.flink.table.types.logical.RowType;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Runs the executor on each slice that a task gets. Flink pushes rows and the executor pulls them,
 * so they wait in managed memory, or on disk beyond that.
 */
@API(status = API.Status.INTERNAL)
public final class JoinOperator extends AbstractStreamOperatorV2<RowData>
    implements MultipleInputStreamOperator<RowData> {
  private final JoinSpec spec;
  private final StreamTask<?, ?> task;
  private final long managedBytes;
  private final List<ResettableExternalBuffer> buffers = new ArrayList<>();
  private final BitSet slices = new BitSet();

  private JoinOperator(StreamOperatorParameters<RowData> parameters, JoinSpec spec) {
    super(parameters, spec.inputTypes().size());
    this.spec = spec;
    task = parameters.getContainingTask();
    Environment environment = task.getEnvironment();
    double fraction =
        parameters
            .getStreamConfig()
            .getManagedMemoryFractionOperatorUseCaseOfSlot(
                ManagedMemoryUseCase.OPERATOR,
                environment.getJobConfiguration(),
                environment.getTaskManagerInfo().getConfiguration(),
                environment.getUserCodeClassLoader().asClassLoader());
    managedBytes = environment.getMemoryManager().computeMemorySize(fraction);
  }

  @Override
  public void open() throws Exception {
    super.open();
    MemoryManager memory = task.getEnvironment().getMemoryManager();
    int inputs = spec.inputTypes().size();
    long bytes = managedBytes / inputs;
    if (bytes < ResettableExternalBuffer.MIN_NUM_MEMORY) {
      // Flink's joins need less, and a few pages beside the managed memory are no reason to fail.
      bytes = Math.max(ResettableExternalBuffer.MIN_NUM_MEMORY, memory.getPageSize());
      memory = MemoryManager.create(bytes * inputs, memory.getPageSize());
    }
    for (RowType type : spec.inputTypes()) {
      buffers.add(
          new ResettableExternalBuffer(
              task.getEnvironment().getIOManager(),
              new LazyMemorySegmentPool(task, memory, (int) (bytes / memory.getPageSize())),
              new RowDataSerializer(type),
              false));
    }
  }

  @Override
  @SuppressWarnings("rawtypes")
  public List<Input> getInputs() {
    return IntStream.range(0, spec.inputTypes().size())
        .<Input>mapToObj(
            input ->
                new AbstractInput<RowData, RowData>(this, input + 1) {
                  @Override
                  public void processElement(StreamRecord<RowData> record) throws IOException {
                    slices.set(CellPartitioner.sliceOf(record.getValue()));
                    buffers.get(input).add(record.getValue());
                  }
                })
        .toList();
  }

  @Override
  public void finish() throws Exception {
    buffers.forEach(ResettableExternalBuffer::complete);
    try (Evaluator evaluator = new Evaluator(getRuntimeContext())) {
      slices.stream().forEach(slice -> evaluate(slice, evaluator));
    }
  }

  /** Slices hold copies of the same rows, so two in one run would count some pairs twice. */
  private void evaluate(int slice, Evaluator evaluator) {
    List<Source> sources = new ArrayList<>();
    List<Source.Use> uses = new ArrayList<>();
    for (List<ValueType> types : spec.plan().inputs()) {
      int input = sources.size();
      List<Integer> fields = IntStream.range(0, types.size()).boxed().toList();
      sources.add(new Source.OfRows(types, fields, () -> reader(input, slice)));
      uses.add(new Source.Use(input, fields));
    }
    RowCodec codec = new RowCodec(spec.outputType());
    try (QueryRun run = new QueryRun(spec.plan(), sources, uses, settings(), host(evaluator))) {
      for (@Nullable Object[] row = run.next(); row != null; row = run.next()) {
        output.collect(new StreamRecord<>(codec.write(row, spec.totals())));
      }
    }
  }

  private QueryRun.Host host(Evaluator evaluator) {
    return new QueryRun.Host(
        scalar -> evaluator.overValues(spec.expressions().get(scalar.id())),
        RoundingMode.HALF_UP,
        task::isCanceled,
        Duration.ZERO,
        false);
  }

  /** The executor's columns are arrays on the heap, which all slots share. */
  private Settings settings() {
    TaskManagerRuntimeInfo manager = task.getEnvironment().getTaskManagerInfo();
    long heapBytes =
        Runtime.getRuntime().maxMemory()
            / 2
            / Math.max(1, manager.getConfiguration().get(TaskManagerOptions.NUM_TASK_SLOTS));
    Map<String, String> settings = new HashMap<>();
    settings.put(Settings.THREADS, "1");
    settings.put(
        Settings.MEMORY, Long.toString(Math.max(heapBytes / 2, Math.min(managedBytes, heapBytes))));
    settings.put(
        Settings.TEMP_DIRECTORY,
        task.getEnvironment().getIOManager().getSpillingDirectoriesPaths()[0]);
    settings.putAll(spec.settings());
    return Settings.parse(settings::get);
  }

  private Source.RowReader reader(int input, int slice) {
    ResettableExternalBuffer.BufferIterator rows = buffers.get(input).newIterator();
    RowCodec codec = new RowCodec(spec.inputTypes().get(input));
    return new Source.RowReader() {
      @Override
      public @Nullable Object @Nullable [] next() {
        while (rows.advanceNext()) {
          RowData row = rows.getRow();
          if (CellPartitioner.sliceOf(row) == slice) {
            return codec.read(row);
          }
        }
        return null;
      }

      @Override
      public void close() {
        rows.close();
      }
    };
  }

  @Override
  public void close() throws Exception {
    buffers.forEach(ResettableExternalBuffer::close);
    super.close();
  }

  /** Creates the operator in each task. */
  public static final class Factory extends AbstractStreamOperatorFactory<RowData> {
    private static final long serialVersionUID = 1L;

    private final JoinSpec spec;

    public Factory(JoinSpec spec) {
      this.spec = spec;
    }

    @Override
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public <T extends StreamOperator<RowData>> T createStreamOperator(
        StreamOperatorParameters<RowData> parameters) {
      return (T) new JoinOperator(parameters, spec);
    }

    @Override
    @SuppressWarnings("rawtypes")
    public Class<? extends StreamOperator> getStreamOperatorClass(ClassLoader loader) {
      return JoinOperator.class;
    }
  }
}
