// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import dev.faqai.table.ColumnVector;
import java.util.List;
import org.apiguardian.api.API;

/** An opened file whose fields and number of rows are known. Not thread-safe. */
@API(status = API.Status.INTERNAL)
public interface TableSource {
  /** The most columns that a file may have. */
  int MAX_COLUMNS = 10_000;

  /** The most rows that a file may have, since a column is one array. */
  int MAX_ROWS = 2_000_000_000;

  List<Field> fields();

  int rowCount();

  /** Returns the given fields in that order, reading those that are not yet in memory. */
  List<ColumnVector> read(List<Integer> fields);
}
