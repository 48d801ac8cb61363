// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

/**
 * An item of a FROM clause.
 *
 * @param hasComputedColumn whether it is a derived table with the further INTEGER column z
 */
record Source(String alias, Sql definition, boolean hasComputedColumn) {
  Sql column(Object name) {
    return Sql.of("$1.$2", alias, name);
  }
}
