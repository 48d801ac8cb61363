// SPDX-License-Identifier: Apache-2.0
package dev.faqai.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlDialect.DatabaseProduct;

/** The release of Calcite that the tests run on. */
public final class CalciteRelease {
  /** Such as 1.36.0. */
  public static final String VERSION = RelNode.class.getPackage().getImplementationVersion();

  /** The dialect in which to write for DuckDB, which also reads PostgreSQL's. */
  public static final DatabaseProduct DUCKDB =
      isAtLeast("1.40") ? DatabaseProduct.valueOf("DUCKDB") : DatabaseProduct.POSTGRESQL;

  private CalciteRelease() {}

  public static boolean isAtLeast(String release) {
    return Runtime.Version.parse(VERSION.replaceFirst("(\\.0)+$", ""))
            .compareTo(Runtime.Version.parse(release))
        >= 0;
  }

  /** Skips a test on the releases before the one that brought a feature. */
  public static void assumeAtLeast(String release, String feature) {
    assumeTrue(isAtLeast(release), () -> "Calcite has " + feature + " from " + release);
  }
}
