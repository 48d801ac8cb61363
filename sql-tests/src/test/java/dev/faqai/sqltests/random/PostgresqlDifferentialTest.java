// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.support.PostgresqlServer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A slice of {@link HostDifferentialTest}, with PostgreSQL as the database. */
class PostgresqlDifferentialTest {
  @ParameterizedTest
  @EnumSource(names = {"ONE_DATABASE", "TWO_DATABASES"})
  void slice(HostKind kind) throws Exception {
    try (Host host = new Host(PostgresqlServer.newDatabase(), PostgresqlServer.newDatabase())) {
      kind.check(host, "POSTGRESQL_" + kind, 10_000, 40);
    }
  }
}
