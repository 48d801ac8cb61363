// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import java.util.List;

/** The kinds of host, by where they keep their tables. */
enum HostKind {
  SCANNABLE(50, Storage.SCANNABLE),
  REFLECTIVE(20, Storage.OBJECTS),
  FILTERABLE(50, Storage.FILTERABLE, Storage.PROJECTABLE),
  ONE_DATABASE(10, Storage.DB1),
  TWO_DATABASES(20, Storage.DB1, Storage.DB2),
  MIXED(30, Storage.values());

  private final int percentRewritten;
  private final List<Storage> storages;

  HostKind(int percentRewritten, Storage... storages) {
    this.percentRewritten = percentRewritten;
    this.storages = List.of(storages);
  }

  /** Returns the least share of queries that use the operator, so that declining is no way out. */
  int percentRewritten() {
    return percentRewritten;
  }

  List<Storage> storages() {
    return storages;
  }
}
