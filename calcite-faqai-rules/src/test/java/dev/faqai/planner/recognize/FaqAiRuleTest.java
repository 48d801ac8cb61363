// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.recognize.FaqAiRule.Config;
import dev.faqai.planner.window.WindowRules;
import dev.faqai.support.CalciteRelease;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.test.DiffRepository;
import org.apache.calcite.test.Fixtures;
import org.apache.calcite.test.RelOptFixture;
import org.junit.jupiter.api.Test;

/** Each rule firing, and declining at each guard. The plans are in FaqAiRuleTest.xml. */
class FaqAiRuleTest {
  private static final String LESS = " FROM emp a JOIN emp b ON a.sal < b.sal";
  private static final String POORER = " FROM emp b WHERE b.sal < a.sal";

  private final List<String> reasons = new ArrayList<>();

  private static RelOptFixture fixture(String sql) {
    return Fixtures.forRules().withDiffRepos(DiffRepository.lookup(FaqAiRuleTest.class)).sql(sql);
  }

  private RelOptFixture fixture(FaqAiRule.Config rule, String sql) {
    return fixture(sql).withDecorrelate(false).withRule(rule.withReasons(reasons::add).toRule());
  }

  private void declines(FaqAiRule.Config rule, String sql, String reason) {
    fixture(rule, sql).checkUnchanged();
    assertThat(reasons).anyMatch(given -> given.contains(reason));
  }

  @Test
  void testAggregate() {
    fixture(Config.AGGREGATE, "SELECT a.job, COUNT(*), SUM(b.comm)" + LESS + " GROUP BY a.job")
        .check();
  }

  @Test
  void testAggregateOverCommaJoinPushesFilters() {
    fixture(
            Config.AGGREGATE,
            "SELECT SUM(a.comm * b.comm) FROM emp a, emp b, dept d"
                + " WHERE a.deptno = d.deptno AND a.sal < b.sal AND d.name = 'x'")
        .check();
  }

  @Test
  void testAggregateOffersAFilterThatCanFailToAnUnknownTable() {
    fixture(Config.AGGREGATE, "SELECT COUNT(*)" + LESS + " WHERE 10 / b.comm > 1").check();
  }

  @Test
  void testAggregateOverLeftJoinKeepsTheLeftConditionInTheJoin() {
    fixture(
            Config.AGGREGATE,
            "SELECT a.empno, COUNT(b.empno) FROM emp a LEFT JOIN emp b"
                + " ON a.sal < b.sal AND a.comm > 0 AND b.comm > 0 GROUP BY a.empno")
        .check();
  }

  @Test
  void testForcedLookup() {
    fixture(
            Config.AGGREGATE.withMode(FaqAiMode.FORCE),
            "SELECT COUNT(*) FROM emp a JOIN emp b ON a.mgr = b.empno")
        .check();
  }

  @Test
  void testProject() {
    fixture(Config.PROJECT, "SELECT a.ename, a.sal - b.sal" + LESS).check();
  }

  @Test
  void testFilter() {
    fixture(Config.FILTER, "SELECT d.name FROM dept d, dept e WHERE d.deptno < e.deptno").check();
  }

  @Test
  void testJoin() {
    fixture(Config.JOIN, "SELECT d.name FROM dept d JOIN dept e ON d.deptno < e.deptno").check();
  }

  @Test
  void testProjectSubQuery() {
    fixture(Config.PROJECT_SUB_QUERY, "SELECT (SELECT COUNT(*)" + POORER + ") FROM emp a").check();
  }

  @Test
  void testFilterSubQuery() {
    fixture(
            Config.FILTER_SUB_QUERY,
            "SELECT ename FROM emp a WHERE NOT EXISTS (SELECT 1" + POORER + ")")
        .check();
  }

  @Test
  void testCorrelate() {
    fixture(
            Config.CORRELATE,
            "SELECT m FROM emp a, LATERAL (SELECT MAX(b.comm) AS m" + POORER + ")")
        .check();
  }

  @Test
  void testToWindows() {
    fixture(
            WindowRules.of(Config.AGGREGATE),
            "SELECT COUNT(*) FROM emp a JOIN emp b ON a.job = b.job AND b.sal BETWEEN a.comm AND"
                + " a.sal")
        .check();
  }

  @Test
  void testToWindowsLeavesNoOperatorBehind() {
    declines(
        WindowRules.of(Config.AGGREGATE),
        "SELECT COUNT(*)" + LESS + " AND a.comm < b.comm",
        "more than one dimension");
  }

  @Test
  void testDeclinesWhenOff() {
    fixture(Config.AGGREGATE.withMode(FaqAiMode.OFF), "SELECT COUNT(*)" + LESS).checkUnchanged();
  }

  @Test
  void testDeclinesWithoutAJoin() {
    fixture(Config.AGGREGATE, "SELECT COUNT(*) FROM emp WHERE sal < comm").checkUnchanged();
  }

  @Test
  void testDeclinesANonDeterministicCondition() {
    fixture(Config.AGGREGATE, "SELECT COUNT(*)" + LESS + " * RAND_INTEGER(9)").checkUnchanged();
  }

  @Test
  void testDeclinesAWindowBelowTheAggregate() {
    fixture(
            Config.AGGREGATE,
            "SELECT MAX(r) FROM (SELECT RANK() OVER (ORDER BY a.comm) AS r" + LESS + ")")
        .checkUnchanged();
  }

  @Test
  void testDeclinesAnAsofJoin() {
    CalciteRelease.assumeAtLeast("1.38", "ASOF JOIN");
    fixture(
            Config.AGGREGATE,
            "SELECT COUNT(*) FROM emp a ASOF JOIN emp b MATCH_CONDITION a.sal < b.sal ON a.job ="
                + " b.job")
        .checkUnchanged();
  }

  @Test
  void testDeclinesAnAggregateOfNoSemiring() {
    declines(Config.AGGREGATE, "SELECT MODE(b.job)" + LESS, "not a semiring aggregate");
  }

  @Test
  void testDeclinesANestedGroupKey() {
    declines(Config.AGGREGATE, "SELECT COUNT(*)" + LESS + " GROUP BY ARRAY[a.job]", "nested");
  }

  @Test
  void testDeclinesALookupByUniqueKey() {
    declines(
        Config.AGGREGATE, "SELECT COUNT(*) FROM emp a JOIN emp b ON a.mgr = b.empno", "lookup");
  }

  @Test
  void testDeclinesRowsWithoutAnInequality() {
    declines(Config.JOIN, "SELECT 1 FROM emp a JOIN emp b ON a.job = b.job", "nothing to gain");
  }

  @Test
  void testDeclinesRowsWithoutAnInequalityEvenIfForced() {
    declines(
        Config.JOIN.withMode(FaqAiMode.FORCE),
        "SELECT 1 FROM emp a JOIN emp b ON a.job = b.job",
        "nothing to gain");
  }

  @Test
  void testDeclinesASubQueryThatIsNoAggregate() {
    declines(
        Config.PROJECT_SUB_QUERY,
        "SELECT (SELECT b.job" + POORER + ") FROM emp a",
        "not one aggregate");
  }

  @Test
  void testDeclinesACorrelationBelowALimit() {
    declines(
        Config.PROJECT_SUB_QUERY,
        "SELECT (SELECT COUNT(*) FROM (SELECT 1" + POORER + " LIMIT 3)) FROM emp a",
        "from below");
  }

  @Test
  void testDeclinesAnArraySubQuery() {
    declines(
        Config.PROJECT_SUB_QUERY, "SELECT ARRAY(SELECT b.job" + POORER + ") FROM emp a", "of kind");
  }

  @Test
  void testDeclinesAJoinThatReadsAnOuterRow() {
    declines(
        Config.AGGREGATE,
        "SELECT m FROM dept d, LATERAL (SELECT COUNT(*) AS m" + LESS + " WHERE a.comm < d.deptno)",
        "outer query");
  }
}
