// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.faqai.apps.join.JoinSums;
import dev.faqai.apps.join.JoinedTables;
import dev.faqai.apps.sql.LoadedJoin;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.bind.OrderKeys;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A loaded join with its bags chosen and listed.
 *
 * @param used for each table that an output reads, the rows that are in some row of the join; of
 *     equal rows, only the first
 */
record IndexedJoin(LoadedJoin loaded, JoinSums sums, long rows, Map<Integer, int[]> used) {
  /** Indexes {@code complete}, which are the loaded tables less some rows, and joins to some. */
  static IndexedJoin of(Execution execution, LoadedJoin loaded, JoinedTables complete, long rows) {
    List<List<long[]>> columns = new ArrayList<>();
    complete.tables().forEach(table -> columns.add(new ArrayList<>()));
    long read = 0;
    for (LoadedJoin.Share share : Iterables.concat(loaded.outputs())) {
      columns
          .get(share.table())
          .add(OrderKeys.forExtremes(execution, share.values()).ofRows().get(0));
      read |= Variables.of(share.table());
    }
    JoinSums sums = complete.merged(execution, columns).index(execution, read);
    Map<Integer, int[]> used = new HashMap<>();
    for (int table : Variables.list(read)) {
      double[] degrees = sums.degrees(table);
      used.put(table, Rows.where(degrees.length, row -> degrees[row] > 0));
    }
    return new IndexedJoin(loaded, sums, rows, used);
  }

  List<LoadedJoin.Share> shares(int output) {
    return loaded.outputs().get(output);
  }

  int[] usedRows(LoadedJoin.Share share) {
    return requireNonNull(used.get(share.table()));
  }

  /** Returns the values, some repeated, that an output with a single share has in the join. */
  Stream<Object> values(int output) {
    LoadedJoin.Share share = shares(output).get(0);
    return Arrays.stream(usedRows(share)).mapToObj(share::get);
  }
}
