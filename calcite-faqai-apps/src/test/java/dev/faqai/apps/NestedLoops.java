// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps;

import dev.faqai.apps.join.JoinedTables;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The plainest way to list a join. */
public final class NestedLoops {
  private NestedLoops() {}

  /** Returns each row of a join as the codes of its variables; duplicates are not weighed. */
  public static List<int[]> rows(JoinedTables join) {
    List<int[]> rows = List.of(new int[Variables.LIMIT]);
    long bound = 0;
    for (Factor table : join.tables()) {
      int[] shared = Variables.list(bound & table.variables());
      List<int[]> longer = new ArrayList<>();
      for (int[] row : rows) {
        for (int tuple = 0; tuple < table.size(); tuple++) {
          int[] next = row.clone();
          table.tuples().bind(tuple, next);
          if (Arrays.stream(shared).allMatch(key -> next[key] == row[key])) {
            longer.add(next);
          }
        }
      }
      rows = longer;
      bound |= table.variables();
    }
    return rows.stream()
        .filter(row -> join.inequalities().stream().allMatch(each -> each.test(row)))
        .toList();
  }
}
