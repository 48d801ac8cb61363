// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

/** What stands around a generated query. */
enum Placement {
  BARE,
  /** The query defines a view, which is read through a filter. */
  VIEW,
  /** The query defines a materialized view, which the planner may put in its place. */
  MATERIALIZED_VIEW,
  /** One of the query's tables has a materialized view. */
  BESIDE_MATERIALIZED_VIEW,
  INSERT_INTO_MEMORY,
  INSERT_INTO_DATABASE;

  /** Returns whether the query is a definition, which can have no parameters. */
  boolean definesView() {
    return this == VIEW || this == MATERIALIZED_VIEW;
  }
}
