// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.schema.Table;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A query and the way to make its tables.
 *
 * @param size the usual value of n
 * @param largestSize the value of n at which real data runs out
 * @param peers the peers that are to be given this query
 * @param byHand an expert's rewrite for DuckDB
 */
public record Workload(
    String name,
    long size,
    long largestSize,
    Set<Engine> peers,
    Loader loader,
    String query,
    @Nullable String byHand) {

  /** Makes a workload's tables. */
  public interface Loader {
    /** Returns the tables for Calcite, and leaves in DuckDB those that it needs as a peer. */
    Map<String, Table> load(long size, Connection duckDb) throws SQLException;
  }

  /** Returns the text that an engine runs, or null if it takes no part. */
  @Nullable String sqlFor(Engine engine) {
    if (engine.kind() != Engine.Kind.DRIVER && !peers.contains(engine)) {
      return null;
    }
    return engine.kind() == Engine.Kind.BY_HAND ? byHand : query;
  }
}
