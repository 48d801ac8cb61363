// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import dev.faqai.sqltests.tpch.Tpch;
import io.trino.tpch.OrderGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The TPC-H queries as workloads, whose size counts orders. */
final class TpchWorkloads {
  private static final long DEFAULT_ORDERS = 3_000;

  private TpchWorkloads() {}

  static List<Workload> workloads() throws IOException {
    List<Workload> workloads = new ArrayList<>();
    for (int number = 1; number <= Tpch.QUERIES; number++) {
      workloads.add(
          new Workload(
              "tpch/q" + number,
              DEFAULT_ORDERS,
              Long.MAX_VALUE,
              Set.of(Engine.STOCK),
              (orders, duckDb) -> Tpch.tables((double) orders / OrderGenerator.SCALE_BASE),
              Tpch.query(number),
              null));
    }
    return workloads;
  }
}
