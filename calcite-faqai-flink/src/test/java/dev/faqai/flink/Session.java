// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.types.Row;
import org.apache.flink.util.CloseableIterator;

/** A table environment whose tables are computed from row numbers. */
final class Session {
  final StreamTableEnvironment tables;
  private final StreamExecutionEnvironment environment;

  Session(StreamExecutionEnvironment environment) {
    this.environment = environment;
    tables = StreamTableEnvironment.create(environment);
  }

  /**
   * Returns a batch session that starts a cluster for each job, as Flink does by default.
   *
   * @param options pairs of the form name=value, between spaces
   */
  static Session local(String options) {
    Configuration config = LocalCluster.loopback();
    config.setString("rest.bind-port", "0");
    config.setString("execution.target", "local");
    config.setString("execution.attached", "true");
    config.setString("execution.runtime-mode", "BATCH");
    Splitter.on(' ').withKeyValueSeparator('=').split(options).forEach(config::setString);
    return new Session(new StreamExecutionEnvironment(config));
  }

  Session install() {
    FaqAiFlink.install(tables);
    return this;
  }

  Session set(String option, String value) {
    tables.getConfig().set(option, value);
    return this;
  }

  /**
   * Defines a table by a select list over {@code i}, the row's number, and {@code r1} to {@code
   * r3}, which are {@link #random} numbers.
   */
  Session table(String name, int rows, String columns) {
    int seed = name.hashCode();
    tables.createTemporaryView(
        name + "_numbers",
        tables.fromDataStream(
            environment
                .fromSequence(0, rows - 1)
                .map(i -> Row.of(i, random(seed, i, 1), random(seed, i, 2), random(seed, i, 3)))
                .returns(
                    Types.ROW_NAMED(
                        new String[] {"i", "r1", "r2", "r3"},
                        Types.LONG,
                        Types.INT,
                        Types.INT,
                        Types.INT))));
    tables.executeSql(
        "CREATE TEMPORARY VIEW " + name + " AS SELECT " + columns + " FROM " + name + "_numbers");
    return this;
  }

  /** Defines a table of Flink's own generator, with computed columns over {@code id} from zero. */
  Session sequence(String name, int rows, String columns) {
    tables.executeSql(
        """
        CREATE TABLE %s (id INT, %s) WITH (
          'connector' = 'datagen', 'number-of-rows' = '%d', 'rows-per-second' = '1000000000',
          'fields.id.kind' = 'sequence', 'fields.id.start' = '0', 'fields.id.end' = '%d')
        """
            .formatted(name, columns, rows, rows - 1));
    return this;
  }

  /** A number below a billion that depends only on the arguments. */
  static int random(int seed, long row, int column) {
    return new SplittableRandom(((long) seed << 40) + 4 * row + column).nextInt(1_000_000_000);
  }

  Result run(String sql) throws Exception {
    TableResult result = tables.executeSql(sql);
    List<Row> rows = new ArrayList<>();
    try (CloseableIterator<Row> iterator = result.collect()) {
      iterator.forEachRemaining(rows::add);
    }
    return new Result(
        rows, result.getResolvedSchema(), result.getJobClient().orElseThrow().getJobID());
  }

  record Result(List<Row> rows, ResolvedSchema schema, JobID job) {
    List<String> texts() {
      return rows.stream().map(Row::toString).sorted().toList();
    }
  }
}
