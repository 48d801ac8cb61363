// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import com.google.common.collect.MapMaker;
import dev.faqai.runtime.engine.run.QueryRun;
import java.sql.Connection;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * The runs of each connection. Calcite leaves a connection's result sets open when it closes, which
 * would leave their temporary files on the disk.
 */
@API(status = API.Status.INTERNAL)
public final class OpenRuns {
  // A run refers to its connection, so both are held weakly.
  private static final Map<Connection, Set<QueryRun>> RUNS = new MapMaker().weakKeys().makeMap();

  private OpenRuns() {}

  static void add(Connection connection, QueryRun run) {
    RUNS.computeIfAbsent(
            connection, unused -> Collections.newSetFromMap(new MapMaker().weakKeys().makeMap()))
        .add(run);
  }

  /** A run that has no file can still be read to its end, as Calcite's own operators can. */
  public static void deleteFilesOf(Connection connection) {
    Objects.requireNonNullElse(RUNS.remove(connection), Set.<QueryRun>of())
        .forEach(QueryRun::deleteFiles);
  }
}
