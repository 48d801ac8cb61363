// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import java.sql.SQLException;

/** All that a query runs in, but for the data. It stays the same while a finding is shrunk. */
interface Fixture {
  Database settings();

  Trial prepare(Query query, DuckDb duckDb) throws SQLException;
}
