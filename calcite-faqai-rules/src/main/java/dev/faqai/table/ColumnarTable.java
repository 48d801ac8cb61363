// SPDX-License-Identifier: Apache-2.0
package dev.faqai.table;

import java.util.List;
import org.apache.calcite.schema.Table;

/**
 * A table that holds its data as columns in memory. When the operator's input is a plain scan of
 * such a table, it takes the columns as they are. The table must also be scannable in one of
 * Calcite's usual ways, for all other plans.
 */
public interface ColumnarTable extends Table {
  /**
   * Returns the given fields, in that order, all from one state of the table. The list of fields is
   * never empty, and the operator never writes to the arrays.
   */
  List<ColumnVector> columns(List<Integer> fields);
}
