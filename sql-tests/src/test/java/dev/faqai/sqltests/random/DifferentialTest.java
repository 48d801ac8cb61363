// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Random queries under FORCE. A correlated query runs under both decorrelators. To repeat a
 * finding:
 *
 * <pre>
 * mvn -pl sql-tests -am test -Dtest='DifferentialTest#allForms' -Dfaqai.seed=SEED -Dfaqai.count=1
 * </pre>
 */
class DifferentialTest {
  /** Preparing a query costs as much as running it on all of these. */
  private static final int DATA_SETS = 20;

  @Test
  void innerJoins() throws Exception {
    new Campaign(Profile.INNER_JOINS, 1, 50, DATA_SETS).check(90);
  }

  @Test
  void allForms() throws Exception {
    new Campaign(Profile.ALL_FORMS, 1, 80, DATA_SETS).check(85);
  }

  @Test
  void extremeValues() throws Exception {
    new Campaign(Profile.EXTREMES, 1, 40, DATA_SETS).check(85);
  }

  @Test
  void largerTables() throws Exception {
    new Campaign(Profile.LARGE, 1000, 15, 1).check(70);
  }

  @Test
  @Tag("long")
  void manyInnerJoins() throws Exception {
    new Campaign(Profile.INNER_JOINS, 100_000, 5_000, 5).check(90);
  }

  @Test
  @Tag("long")
  void manyOfAllForms() throws Exception {
    new Campaign(Profile.ALL_FORMS, 200_000, 10_000, DATA_SETS).check(85);
  }

  @Test
  @Tag("long")
  void manyOnExtremeValues() throws Exception {
    new Campaign(Profile.EXTREMES, 300_000, 2_000, DATA_SETS).check(85);
  }

  @Test
  @Tag("long")
  void manyOnLargerTables() throws Exception {
    new Campaign(Profile.LARGE, 400_000, 500, 2).check(85);
  }
}
