// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import java.sql.SQLException;

/** One query, to be run by the driver and by stock Calcite and judged on any data. */
interface Trial extends AutoCloseable {
  /** Far more than any of these queries needs; it turns an endless loop into a fault. */
  int TIMEOUT_SECONDS = Integer.getInteger("faqai.timeout", 60);

  /** Judges one run; with {@code alwaysAskDuckDb}, even one on which both Calcites agree. */
  Verdict judge(DataSet data, boolean alwaysAskDuckDb) throws SQLException;

  /** Returns whether the last run used the operator. */
  boolean isRewritten();

  /** Returns why the last run kept its stock plan. */
  String reasons() throws SQLException;

  @Override
  void close() throws SQLException;
}
