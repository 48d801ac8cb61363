// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.dialect.DuckDBSqlDialect;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Calcite's dialect for DuckDB, less the character sets that DuckDB rejects. It is loaded only when
 * that dialect is asked for, which an older Calcite cannot do.
 */
final class DuckDbDialect extends DuckDBSqlDialect {
  static final SqlDialect INSTANCE = new DuckDbDialect();

  private DuckDbDialect() {
    super(DEFAULT_CONTEXT);
  }

  @Override
  public boolean supportsCharSet() {
    return false;
  }

  @Override
  public void quoteStringLiteral(StringBuilder out, @Nullable String charset, String value) {
    out.append('\'').append(value.replace("'", "''")).append('\'');
  }
}
