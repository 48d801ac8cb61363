// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;

/** The kinds of host, by where they keep their tables. */
enum HostKind {
  SCANNABLE(75, Storage.SCANNABLE),
  REFLECTIVE(75, Storage.OBJECTS),
  FILTERABLE(75, Storage.FILTERABLE, Storage.PROJECTABLE),
  ONE_DATABASE(25, Storage.DB1),
  TWO_DATABASES(25, Storage.DB1, Storage.DB2),
  MIXED(60, Storage.values()),
  /** One database, with a table so large that AUTO takes joins that stock Calcite runs there. */
  LARGE_DATABASE(30, Storage.DB1);

  /** The least share of queries that use the operator, so that declining is no way out. */
  private final int percentRewritten;

  private final List<Storage> storages;

  HostKind(int percentRewritten, Storage... storages) {
    this.percentRewritten = percentRewritten;
    this.storages = List.of(storages);
  }

  /** Runs random queries in a host. Each kind has seeds of its own, and so other queries. */
  void check(Host host, String name, long seedsPerKind, int count)
      throws IOException, SQLException {
    new Campaign(
            name,
            seedsPerKind * (1 + ordinal()),
            count,
            dice -> List.of(HostFixture.draw(host, this, dice)))
        .check(percentRewritten);
  }

  List<Storage> storages() {
    return storages;
  }
}
