// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.executiongraph.AccessExecutionJobVertex;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;

/** A Flink cluster in this process, on loopback, that serves any number of jobs. */
final class LocalCluster implements AutoCloseable {
  private final MiniCluster cluster;
  private final int slots;

  LocalCluster(int slots, String managedMemory) throws Exception {
    this.slots = slots;
    Configuration config = loopback();
    config.setString("rest.bind-port", "0");
    config.setString("taskmanager.memory.managed.size", managedMemory);
    config.setString("taskmanager.memory.network.min", "256m");
    config.setString("taskmanager.memory.network.max", "256m");
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setNumSlotsPerTaskManager(slots)
                .build());
    cluster.start();
  }

  static Configuration loopback() {
    Configuration config = new Configuration();
    Stream.of(
            "rest.address",
            "rest.bind-address",
            "jobmanager.rpc.address",
            "jobmanager.bind-host",
            "taskmanager.host",
            "taskmanager.bind-host")
        .forEach(key -> config.setString(key, "127.0.0.1"));
    return config;
  }

  /** Returns a batch session whose jobs run here, with one subtask for each slot. */
  Session session() {
    Configuration config = new Configuration();
    config.setString("execution.runtime-mode", "BATCH");
    config.setString("parallelism.default", Integer.toString(slots));
    return new Session(
        new StreamExecutionEnvironment(config) {
          @Override
          public JobClient executeAsync(StreamGraph graph) throws Exception {
            checkNeedsNoPlanner(graph);
            graph.setJobId(new JobID());
            return new MiniClusterJobClient(
                cluster.submitJob(graph).get().getJobID(),
                cluster,
                getClass().getClassLoader(),
                MiniClusterJobClient.JobFinalizationBehavior.NOTHING);
          }
        });
  }

  /** Here the planner is on the class path, but a real cluster's tasks cannot load its classes. */
  private static void checkNeedsNoPlanner(StreamGraph graph) throws IOException {
    try (ObjectOutputStream out =
        new ObjectOutputStream(OutputStream.nullOutputStream()) {
          @Override
          protected void annotateClass(Class<?> type) {
            assertThat(type.getName()).doesNotContain(".calcite.", "dev.faqai.planner.");
          }
        }) {
      for (StreamNode node : graph.getStreamNodes()) {
        out.writeObject(node.getOperatorFactory());
      }
    }
  }

  /** For each subtask of a finished job's first FaqAi join, the rows that it received. */
  List<Long> rowsPerSubtask(JobID job) throws Exception {
    cluster.requestJobResult(job).get();
    for (AccessExecutionJobVertex vertex :
        cluster.getArchivedExecutionGraph(job).get().getVerticesTopologically()) {
      if (vertex.getName().startsWith("FaqAi[")) {
        return Arrays.stream(vertex.getTaskVertices())
            .map(task -> task.getCurrentExecutionAttempt().getIOMetrics().getNumRecordsIn())
            .toList();
      }
    }
    return List.of();
  }

  @Override
  public void close() throws Exception {
    cluster.close();
  }
}
