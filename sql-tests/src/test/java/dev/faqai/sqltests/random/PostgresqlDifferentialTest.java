// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.support.PostgresqlServer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A slice of {@link HostDifferentialTest}, with PostgreSQL as the database. */
class PostgresqlDifferentialTest {
  @ParameterizedTest
  @CsvSource({"ONE_DATABASE, 40", "TWO_DATABASES, 40", "LARGE_DATABASE, 10"})
  void slice(HostKind kind, int count) throws Exception {
    try (Host host = new Host(PostgresqlServer.newDatabase(), PostgresqlServer.newDatabase())) {
      kind.check(host, "POSTGRESQL_" + kind, 10_000, count);
    }
  }
}
