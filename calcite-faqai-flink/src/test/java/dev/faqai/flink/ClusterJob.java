// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import java.nio.file.Path;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The application that {@link ClusterIT} starts; it prints the count. */
final class ClusterJob {
  static final int ROWS = 1_000_000;

  private ClusterJob() {}

  public static void main(String[] arguments) throws Exception {
    Configuration config = GlobalConfiguration.loadConfiguration(arguments[0]);
    config.setString("execution.target", "remote");
    config.setString("execution.runtime-mode", "BATCH");
    config.setString("pipeline.jars", Path.of(arguments[1]).toUri().toString());
    Session session =
        new Session(new StreamExecutionEnvironment(config))
            .install()
            .table("a", ROWS, "r1 AS x")
            .table("b", ROWS, "r1 AS x");
    System.out.println(
        "pairs: "
            + session
                .run("SELECT COUNT(*) FROM a JOIN b ON a.x < b.x * 2")
                .rows()
                .get(0)
                .getField(0));
  }
}
