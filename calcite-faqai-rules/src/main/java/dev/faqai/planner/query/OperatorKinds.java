// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import com.google.common.collect.Sets;
import java.util.Set;
import org.apache.calcite.sql.SqlKind;
import org.apiguardian.api.API;

/** Sets of Calcite's operators that several checks treat alike. */
@API(status = API.Status.INTERNAL)
public final class OperatorKinds {
  /** Those that test and choose values, and compute none. */
  public static final Set<SqlKind> LOGIC =
      Sets.immutableEnumSet(
          SqlKind.AND,
          SqlKind.OR,
          SqlKind.NOT,
          SqlKind.CASE,
          SqlKind.COALESCE,
          SqlKind.SEARCH,
          SqlKind.IS_NULL,
          SqlKind.IS_NOT_NULL,
          SqlKind.IS_TRUE,
          SqlKind.IS_NOT_TRUE,
          SqlKind.IS_FALSE,
          SqlKind.IS_NOT_FALSE);

  /** The arithmetic that neither divides nor casts. */
  public static final Set<SqlKind> RING =
      Sets.immutableEnumSet(SqlKind.PLUS, SqlKind.MINUS, SqlKind.TIMES, SqlKind.MINUS_PREFIX);

  private OperatorKinds() {}
}
