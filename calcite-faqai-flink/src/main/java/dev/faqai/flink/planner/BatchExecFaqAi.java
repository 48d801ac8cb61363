// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.flink.operator.CellPartitioner;
import dev.faqai.flink.operator.HashOperator;
import dev.faqai.flink.operator.JoinOperator;
import dev.faqai.flink.operator.RoutingOperator;
import dev.faqai.flink.operator.SampleOperator;
import dev.faqai.flink.operator.ScatterOperator;
import dev.faqai.runtime.engine.route.Scheme;
import dev.faqai.runtime.engine.route.Slices;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.transformations.MultipleInputTransformation;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.transformations.PartitionTransformation;
import org.apache.flink.streaming.api.transformations.SideOutputTransformation;
import org.apache.flink.streaming.api.transformations.StreamExchangeMode;
import org.apache.flink.streaming.api.transformations.TwoInputTransformation;
import org.apache.flink.streaming.api.transformations.UnionTransformation;
import org.apache.flink.streaming.runtime.partitioner.BroadcastPartitioner;
import org.apache.flink.streaming.runtime.partitioner.CustomPartitionerWrapper;
import org.apache.flink.streaming.runtime.partitioner.GlobalPartitioner;
import org.apache.flink.streaming.runtime.partitioner.RescalePartitioner;
import org.apache.flink.streaming.runtime.partitioner.StreamPartitioner;
import org.apache.flink.table.api.config.ExecutionConfigOptions;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.planner.delegation.PlannerBase;
import org.apache.flink.table.planner.plan.nodes.exec.ExecEdge;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNodeBase;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNodeConfig;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNodeContext;
import org.apache.flink.table.planner.plan.nodes.exec.InputProperty;
import org.apache.flink.table.planner.plan.nodes.exec.batch.BatchExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.utils.ExecNodeUtil;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.types.logical.RowType;

/**
 * Wires the stages of one operator.
 *
 * <pre>{@code
 * input --> sample --> routing (one task)
 *   |                    | broadcast
 *   +--------------> scatter --> join
 * }</pre>
 *
 * <p>With a cut, the other input's scatter also gets the boxes of the cut input's. Every edge
 * between stages is blocking: an input is computed once though it is read twice, no stage waits for
 * a slot that another holds, and Flink restarts whatever has read a result that it must recompute.
 *
 * <p>If there is little to balance, each input is only hashed on its way to the join.
 */
final class BatchExecFaqAi extends ExecNodeBase<RowData> implements BatchExecNode<RowData> {
  private static final TypeInformation<byte[]> BYTES =
      PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO;

  /**
   * A sample that is taken in its input's tasks saves reading the rows again, but gives each task
   * one more result, with network buffers of its own. More tasks than this can run out of them.
   */
  private static final int MAX_CHAINED_SAMPLES = 8;

  private final OperatorSpec spec;

  BatchExecFaqAi(OperatorSpec spec, String description) {
    super(
        ExecNodeContext.newNodeId(),
        new ExecNodeContext("batch-exec-faqai_1"),
        new Configuration(),
        Collections.nCopies(
            spec.locators().size(),
            InputProperty.builder().damBehavior(InputProperty.DamBehavior.BLOCKING).build()),
        spec.join().outputType(),
        description);
    this.spec = spec;
  }

  @Override
  protected Transformation<RowData> translateToPlanInternal(
      PlannerBase planner, ExecNodeConfig config) {
    Parallelism parallelism = Parallelism.of(planner.getExecEnv().getConfig(), config);
    List<Transformation<RowData>> inputs =
        getInputEdges().stream().map(edge -> input(edge, planner)).toList();
    MultipleInputTransformation<RowData> join =
        new MultipleInputTransformation<>(
            createTransformationName(config),
            new JoinOperator.Factory(spec.join()),
            InternalTypeInfo.of(spec.join().outputType()),
            parallelism.subtasks(),
            parallelism.slices().isFixed());
    join.setDescription(createTransformationDescription(config));
    CellPartitioner partitioner = new CellPartitioner();
    for (Transformation<RowData> rows :
        parallelism.slices().areWorthBalancing(spec.scheme())
            ? scattered(inputs, parallelism)
            : hashed(inputs, parallelism.slices().countToHash(spec.scheme()))) {
      join.addInput(blocking(rows, new CustomPartitionerWrapper<>(partitioner, partitioner)));
    }
    ExecNodeUtil.setManagedMemoryWeight(
        join, config.get(ExecutionConfigOptions.TABLE_EXEC_RESOURCE_HASH_JOIN_MEMORY).getBytes());
    return join;
  }

  private List<Transformation<RowData>> hashed(List<Transformation<RowData>> inputs, int slices) {
    return IntStream.range(0, inputs.size())
        .<Transformation<RowData>>mapToObj(
            input ->
                new OneInputTransformation<>(
                    inputs.get(input),
                    name("Hash"),
                    new HashOperator(spec.locators().get(input), slices),
                    InternalTypeInfo.of(spec.join().inputTypes().get(input)),
                    inputs.get(input).getParallelism(),
                    false))
        .toList();
  }

  private List<Transformation<RowData>> scattered(
      List<Transformation<RowData>> inputs, Parallelism parallelism) {
    Transformation<byte[]> routing =
        blocking(routing(inputs, parallelism), new BroadcastPartitioner<>());
    Scheme.Cut cut = spec.scheme().cut();
    Transformation<RowData> cutRows =
        cut == null ? null : scatter(cut.input(), inputs, routing, parallelism);
    Transformation<byte[]> messages = cutRows == null ? routing : withBoxes(routing, cutRows);
    return IntStream.range(0, inputs.size())
        .mapToObj(
            input ->
                cut != null && cutRows != null && input == cut.input()
                    ? cutRows
                    : scatter(input, inputs, messages, parallelism))
        .toList();
  }

  private Transformation<byte[]> withBoxes(
      Transformation<byte[]> routing, Transformation<RowData> cutRows) {
    Transformation<byte[]> boxes = new SideOutputTransformation<>(cutRows, ScatterOperator.BOXES);
    return new UnionTransformation<>(
        List.of(routing, blocking(boxes, new BroadcastPartitioner<>())));
  }

  /** Looks through the exchange, which is only one of the {@link FusionBarriers}. */
  @SuppressWarnings("unchecked")
  private static Transformation<RowData> input(ExecEdge edge, PlannerBase planner) {
    Transformation<?> input = edge.translateToPlan(planner);
    return (Transformation<RowData>)
        (input instanceof PartitionTransformation ? input.getInputs().get(0) : input);
  }

  private Transformation<byte[]> routing(
      List<Transformation<RowData>> inputs, Parallelism parallelism) {
    Slices slices = parallelism.slices();
    boolean chained = slices.most() <= MAX_CHAINED_SAMPLES;
    List<Transformation<byte[]>> samples = new ArrayList<>();
    for (int input = 0; input < inputs.size(); input++) {
      Transformation<RowData> rows = inputs.get(input);
      samples.add(
          blocking(
              new OneInputTransformation<>(
                  chained ? rows : blocking(rows, new RescalePartitioner<>()),
                  name("Sample"),
                  new SampleOperator(
                      input, rowType(input), spec.locators().get(input), slices.most()),
                  BYTES,
                  chained ? rows.getParallelism() : parallelism.subtasks(),
                  !chained && slices.isFixed()),
              new GlobalPartitioner<>()));
    }
    Transformation<byte[]> routing =
        new OneInputTransformation<>(
            new UnionTransformation<>(samples),
            name("Routing"),
            new RoutingOperator(spec.scheme(), slices),
            BYTES,
            1,
            true);
    routing.setMaxParallelism(1);
    return routing;
  }

  private Transformation<RowData> scatter(
      int input,
      List<Transformation<RowData>> inputs,
      Transformation<byte[]> messages,
      Parallelism parallelism) {
    return new TwoInputTransformation<>(
        messages,
        blocking(inputs.get(input), new RescalePartitioner<>()),
        name("Scatter"),
        new ScatterOperator(input, rowType(input), spec.locators().get(input), spec.merges()),
        InternalTypeInfo.of(spec.join().inputTypes().get(input)),
        parallelism.subtasks(),
        parallelism.slices().isFixed());
  }

  private RowType rowType(int input) {
    return (RowType) getInputEdges().get(input).getOutputType();
  }

  private String name(String stage) {
    return "FaqAi" + stage + "[" + getId() + "]";
  }

  private static <T> Transformation<T> blocking(
      Transformation<T> input, StreamPartitioner<T> partitioner) {
    return new PartitionTransformation<>(input, partitioner, StreamExchangeMode.BATCH);
  }
}
