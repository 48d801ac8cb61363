// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

/** The places where a host keeps a table. Each is a schema of the same name. */
enum Storage {
  SCANNABLE,
  OBJECTS,
  FILTERABLE,
  PROJECTABLE,
  DB1,
  DB2
}
