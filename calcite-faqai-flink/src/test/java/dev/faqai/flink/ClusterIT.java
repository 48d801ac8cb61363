// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint;
import org.apache.flink.runtime.taskexecutor.TaskExecutorResourceUtils;
import org.apache.flink.runtime.taskexecutor.TaskManagerRunner;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A JobManager and two TaskManagers as processes on loopback, none of which has our jar or a
 * visible Calcite. The application uses the planner loader, as Flink's distribution does.
 */
class ClusterIT {
  private static final Path LOGS = Path.of("target", "cluster");
  private static final String PLANNER_LOADER = "target/dependency/planner-loader.jar";

  private final List<Process> processes = new ArrayList<>();
  private final HttpClient http = HttpClient.newHttpClient();
  private int restPort;

  @TempDir private Path directory;

  @AfterEach
  void stop() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  @Timeout(600)
  void answerIsRightAfterATaskManagerIsKilled() throws Exception {
    writeConfiguration();
    String folder = directory.toString();
    start("jobmanager", List.of(), StandaloneSessionClusterEntrypoint.class, "--configDir", folder);
    Process victim =
        start("taskmanager-1", List.of(), TaskManagerRunner.class, "--configDir", folder);
    start("taskmanager-2", List.of(), TaskManagerRunner.class, "--configDir", folder);
    await(() -> get("overview").path("taskmanagers").asInt() == 2);

    String jar = directory.resolve("job.jar").toString();
    ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(System.out, System.err, "cf", jar, "-C", "target/test-classes", ".");
    Process client =
        start("client", List.of("target/faqai-flink.jar", jar), ClusterJob.class, folder, jar);
    await(() -> get("jobs").path("jobs").size() == 1);
    String job = "jobs/" + get("jobs").at("/jobs/0/id").asText();
    await(() -> joinOf(get(job)).at("/tasks/RUNNING").asInt() > 0);
    victim.destroyForcibly();

    client.waitFor();
    long expected =
        PairCounts.less(
            PairCounts.column("a", ClusterJob.ROWS, 1),
            Arrays.stream(PairCounts.column("b", ClusterJob.ROWS, 1)).map(x -> 2 * x).toArray());
    assertThat(Files.readAllLines(LOGS.resolve("client.log"))).contains("pairs: " + expected);
    assertThat(joinOf(get(job)).path("parallelism").asInt()).isEqualTo(4);
    assertThat(get(job + "/exceptions").at("/exceptionHistory/entries").size())
        .as("failures that the job recovered from")
        .isPositive();
  }

  private void writeConfiguration() throws IOException {
    Configuration config = LocalCluster.loopback();
    try (ServerSocket rest = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket rpc = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      restPort = rest.getLocalPort();
      config.setString("rest.port", Integer.toString(restPort));
      config.setString("jobmanager.rpc.port", Integer.toString(rpc.getLocalPort()));
    }
    config.setString("io.tmp.dirs", directory.toString());
    config.setString("parallelism.default", "4");
    config.setString("taskmanager.numberOfTaskSlots", "2");
    config.setString("web.refresh-interval", "50 ms");
    config.setString("heartbeat.interval", "1 s");
    config.setString("restart-strategy.type", "fixed-delay");
    config.setString("restart-strategy.fixed-delay.attempts", "50");
    TaskExecutorResourceUtils.adjustForLocalExecution(config);
    Files.write(
        directory.resolve("config.yaml"),
        ConfigurationUtils.convertConfigToWritableLines(config, true));
  }

  private Process start(String name, List<String> jars, Class<?> main, String... arguments)
      throws IOException {
    Stream<String> flink =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> entry.endsWith(".jar"))
            .filter(
                entry ->
                    !new File(entry)
                        .getName()
                        .matches(
                            ".*(faqai|planner|scala).*|(guava|failureaccess|ojalgo|checker|apiguardian).*"));
    String classPath =
        Stream.of(flink, Stream.of(PLANNER_LOADER), jars.stream())
            .flatMap(entries -> entries)
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xmx1g",
                "-Djava.io.tmpdir=" + directory,
                "-cp",
                classPath,
                main.getName()));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(Files.createDirectories(LOGS).resolve(name + ".log").toFile())
            .start();
    processes.add(process);
    return process;
  }

  private static JsonNode joinOf(JsonNode job) {
    for (JsonNode vertex : job.path("vertices")) {
      if (vertex.path("name").asText().startsWith("FaqAi[")) {
        return vertex;
      }
    }
    return job.path("none");
  }

  private JsonNode get(String path) throws InterruptedException {
    try {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + restPort + "/" + path)).build();
      return new ObjectMapper()
          .readTree(http.send(request, HttpResponse.BodyHandlers.ofString()).body());
    } catch (IOException e) {
      // The JobManager is not listening yet.
      return new ObjectMapper().missingNode();
    }
  }

  private void await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      assertThat(processes).as("processes, whose output is in %s", LOGS).allMatch(Process::isAlive);
      Thread.sleep(200);
    }
  }
}
