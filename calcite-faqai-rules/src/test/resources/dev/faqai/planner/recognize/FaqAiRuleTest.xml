<?xml version="1.0" ?>
<Root>
  <TestCase name="testAggregate">
    <Resource name="sql">
      <![CDATA[SELECT a.job, COUNT(*), SUM(b.comm) FROM emp a JOIN emp b ON a.sal < b.sal GROUP BY a.job]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{0}], EXPR$1=[COUNT()], EXPR$2=[SUM($1)])
  LogicalProject(JOB=[$2], COMM0=[$15])
    LogicalJoin(condition=[<($5, $14)], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalFaqAi(join=[(#0 INNER #1 ON <($1, $2))], output=[GROUPS], keys=[$0], calls=[COUNT(*), SUM($3)], bags=[{$0}, {#0, $0}, {#1}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1])
  LogicalProject(JOB=[$2], SAL=[$5])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
  LogicalProject(SAL=[$5], COMM=[$6])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testAggregateOffersAFilterThatCanFailToAnUnknownTable">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp a JOIN emp b ON a.sal < b.sal WHERE 10 / b.comm > 1]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalFilter(condition=[>(/(10, $15), 1)])
      LogicalJoin(condition=[<($5, $14)], joinType=[inner])
        LogicalTableScan(table=[[CATALOG, SALES, EMP]])
        LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalFaqAi(join=[(#0 INNER #1 ON <($0, $1))], output=[GROUPS], calls=[COUNT(*)], bags=[{#0}, {#1}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1])
  LogicalProject(SAL=[$5])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
  LogicalProject(SAL=[$5])
    LogicalFilter(condition=[>(/(10, $6), 1)])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testAggregateOverCommaJoinPushesFilters">
    <Resource name="sql">
      <![CDATA[SELECT SUM(a.comm * b.comm) FROM emp a, emp b, dept d WHERE a.deptno = d.deptno AND a.sal < b.sal AND d.name = 'x']]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[SUM($0)])
  LogicalProject($f0=[*($6, $15)])
    LogicalFilter(condition=[AND(=($7, $18), <($5, $14), =($19, 'x'))])
      LogicalJoin(condition=[true], joinType=[inner])
        LogicalJoin(condition=[true], joinType=[inner])
          LogicalTableScan(table=[[CATALOG, SALES, EMP]])
          LogicalTableScan(table=[[CATALOG, SALES, EMP]])
        LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalFaqAi(join=[(((#0 INNER #1) INNER #2) WHERE =($2, $5) AND <($0, $3))], output=[GROUPS], calls=[SUM(*($1, $4))], bags=[{#0, $2}, {#1}, {#2, $2}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1])
  LogicalProject(SAL=[$5], COMM=[$6], DEPTNO=[$7])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
  LogicalProject(SAL=[$5], COMM=[$6])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
  LogicalProject(DEPTNO=[$0])
    LogicalFilter(condition=[=($1, 'x')])
      LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testAggregateOverLeftJoinKeepsTheLeftConditionInTheJoin">
    <Resource name="sql">
      <![CDATA[SELECT a.empno, COUNT(b.empno) FROM emp a LEFT JOIN emp b ON a.sal < b.sal AND a.comm > 0 AND b.comm > 0 GROUP BY a.empno]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{0}], EXPR$1=[COUNT($1)])
  LogicalProject(EMPNO=[$0], EMPNO0=[$9])
    LogicalJoin(condition=[AND(<($5, $14), >($6, 0), >($15, 0))], joinType=[left])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalFaqAi(join=[(#0 LEFT #1 ON <($1, $4) AND >($2, 0))], output=[GROUPS], keys=[$0], calls=[COUNT($3)], bags=[{$0}, {#0, $0}, {#1}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1])
  LogicalProject(EMPNO=[$0], SAL=[$5], COMM=[$6])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
  LogicalProject(EMPNO=[$0], SAL=[$5])
    LogicalFilter(condition=[>($6, 0)])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testCorrelate">
    <Resource name="sql">
      <![CDATA[SELECT m FROM emp a, LATERAL (SELECT MAX(b.comm) AS m FROM emp b WHERE b.sal < a.sal)]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(M=[$9])
  LogicalCorrelate(correlation=[$cor0], joinType=[inner], requiredColumns=[{5}])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
    LogicalAggregate(group=[{}], M=[MAX($0)])
      LogicalProject(COMM=[$6])
        LogicalFilter(condition=[<($5, $cor0.SAL)])
          LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalProject(M=[$9])
  LogicalProject(EMPNO=[$0], ENAME=[$1], JOB=[$2], MGR=[$3], HIREDATE=[$4], SAL=[$5], COMM=[$6], DEPTNO=[$7], SLACKER=[$8], M=[$9])
    LogicalFaqAi(join=[(#0 INNER (#1 WHERE <($9, $5)))], output=[PER_ROW], keys=[$0, $1, $2, $3, $4, $5, $6, $7, $8], calls=[MAX($10)], bags=[{#0}, {#1}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1], relaxedSubw=[1])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalProject(SAL=[$5], COMM=[$6])
        LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesACorrelationBelowALimit">
    <Resource name="sql">
      <![CDATA[SELECT (SELECT COUNT(*) FROM (SELECT 1 FROM emp b WHERE b.sal < a.sal LIMIT 3)) FROM emp a]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(variablesSet=[[$cor0]], EXPR$0=[$SCALAR_QUERY({
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalSort(fetch=[3])
      LogicalProject(EXPR$0=[1])
        LogicalFilter(condition=[<($5, $cor0.SAL)])
          LogicalTableScan(table=[[CATALOG, SALES, EMP]])
})])
  LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesAJoinThatReadsAnOuterRow">
    <Resource name="sql">
      <![CDATA[SELECT m FROM dept d, LATERAL (SELECT COUNT(*) AS m FROM emp a JOIN emp b ON a.sal < b.sal WHERE a.comm < d.deptno)]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(M=[$2])
  LogicalCorrelate(correlation=[$cor0], joinType=[inner], requiredColumns=[{0}])
    LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
    LogicalAggregate(group=[{}], M=[COUNT()])
      LogicalProject($f0=[0])
        LogicalFilter(condition=[<($6, $cor0.DEPTNO)])
          LogicalJoin(condition=[<($5, $14)], joinType=[inner])
            LogicalTableScan(table=[[CATALOG, SALES, EMP]])
            LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesALookupByUniqueKey">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp a JOIN emp b ON a.mgr = b.empno]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalJoin(condition=[=($3, $9)], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesANestedGroupKey">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp a JOIN emp b ON a.sal < b.sal GROUP BY ARRAY[a.job]]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(EXPR$0=[$1])
  LogicalAggregate(group=[{0}], EXPR$0=[COUNT()])
    LogicalProject($f0=[ARRAY($2)])
      LogicalJoin(condition=[<($5, $14)], joinType=[inner])
        LogicalTableScan(table=[[CATALOG, SALES, EMP]])
        LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesANonDeterministicCondition">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp a JOIN emp b ON a.sal < b.sal * RAND_INTEGER(9)]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalJoin(condition=[<($5, *($14, RAND_INTEGER(9)))], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesASubQueryThatIsNoAggregate">
    <Resource name="sql">
      <![CDATA[SELECT (SELECT b.job FROM emp b WHERE b.sal < a.sal) FROM emp a]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(variablesSet=[[$cor0]], EXPR$0=[$SCALAR_QUERY({
LogicalProject(JOB=[$2])
  LogicalFilter(condition=[<($5, $cor0.SAL)])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
})])
  LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesAWindowBelowTheAggregate">
    <Resource name="sql">
      <![CDATA[SELECT MAX(r) FROM (SELECT RANK() OVER (ORDER BY a.comm) AS r FROM emp a JOIN emp b ON a.sal < b.sal)]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[MAX($0)])
  LogicalProject(R=[RANK() OVER (ORDER BY $6)])
    LogicalJoin(condition=[<($5, $14)], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesAnAggregateOfNoSemiring">
    <Resource name="sql">
      <![CDATA[SELECT MODE(b.job) FROM emp a JOIN emp b ON a.sal < b.sal]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[MODE($0)])
  LogicalProject(JOB0=[$11])
    LogicalJoin(condition=[<($5, $14)], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesAnArraySubQuery">
    <Resource name="sql">
      <![CDATA[SELECT ARRAY(SELECT b.job FROM emp b WHERE b.sal < a.sal) FROM emp a]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(variablesSet=[[$cor0]], EXPR$0=[ARRAY({
LogicalProject(JOB=[$2])
  LogicalFilter(condition=[<($5, $cor0.SAL)])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
})])
  LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesAnAsofJoin">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp a ASOF JOIN emp b MATCH_CONDITION a.sal < b.sal ON a.job = b.job]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalAsofJoin(condition=[=($2, $11)], joinType=[asof], matchCondition=[<($5, $14)])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesRowsWithoutAnInequality">
    <Resource name="sql">
      <![CDATA[SELECT 1 FROM emp a JOIN emp b ON a.job = b.job]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(EXPR$0=[1])
  LogicalJoin(condition=[=($2, $11)], joinType=[inner])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesRowsWithoutAnInequalityEvenIfForced">
    <Resource name="sql">
      <![CDATA[SELECT 1 FROM emp a JOIN emp b ON a.job = b.job]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(EXPR$0=[1])
  LogicalJoin(condition=[=($2, $11)], joinType=[inner])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesWhenOff">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp a JOIN emp b ON a.sal < b.sal]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalJoin(condition=[<($5, $14)], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testDeclinesWithoutAJoin">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp WHERE sal < comm]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalFilter(condition=[<($5, $6)])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testFilter">
    <Resource name="sql">
      <![CDATA[SELECT d.name FROM dept d, dept e WHERE d.deptno < e.deptno]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(NAME=[$1])
  LogicalFilter(condition=[<($0, $2)])
    LogicalJoin(condition=[true], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
      LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalProject(NAME=[$1])
  LogicalFaqAi(join=[((#0 INNER #1) WHERE <($0, $2))], output=[ROWS], keys=[$0, $1, $2, $3], bags=[{#0}, {#1}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1])
    LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
    LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testFilterSubQuery">
    <Resource name="sql">
      <![CDATA[SELECT ename FROM emp a WHERE NOT EXISTS (SELECT 1 FROM emp b WHERE b.sal < a.sal)]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(ENAME=[$1])
  LogicalFilter(condition=[NOT(EXISTS({
LogicalFilter(condition=[<($5, $cor0.SAL)])
  LogicalTableScan(table=[[CATALOG, SALES, EMP]])
}))], variablesSet=[[$cor0]])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalProject(ENAME=[$1])
  LogicalFaqAi(join=[(#0 ANTI (#1 WHERE <($9, $5)))], output=[ROWS], keys=[$0, $1, $2, $3, $4, $5, $6, $7, $8], bags=[{#0}, {#1}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
    LogicalProject(SAL=[$5])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testForcedLookup">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp a JOIN emp b ON a.mgr = b.empno]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalJoin(condition=[=($3, $9)], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalFaqAi(join=[(#0 INNER #1 ON =($0, $1))], output=[GROUPS], calls=[COUNT(*)], bags=[{#0, $0}, {#1, $0}], faqw=[1], relaxedFaqw=[1], relaxedSharpSubw=[1])
  LogicalProject(MGR=[$3])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
  LogicalProject(EMPNO=[$0])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testJoin">
    <Resource name="sql">
      <![CDATA[SELECT d.name FROM dept d JOIN dept e ON d.deptno < e.deptno]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(NAME=[$1])
  LogicalJoin(condition=[<($0, $2)], joinType=[inner])
    LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
    LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalProject(NAME=[$1])
  LogicalFaqAi(join=[(#0 INNER #1 ON <($0, $2))], output=[ROWS], keys=[$0, $1, $2, $3], bags=[{#0}, {#1}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1])
    LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
    LogicalTableScan(table=[[CATALOG, SALES, DEPT]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testProject">
    <Resource name="sql">
      <![CDATA[SELECT a.ename, a.sal - b.sal FROM emp a JOIN emp b ON a.sal < b.sal]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(ENAME=[$1], EXPR$1=[-($5, $14)])
  LogicalJoin(condition=[<($5, $14)], joinType=[inner])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalProject(ENAME=[$0], EXPR$1=[-($1, $2)])
  LogicalFaqAi(join=[(#0 INNER #1 ON <($1, $2))], output=[ROWS], keys=[$0, $1, $2], bags=[{#0}, {#1}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1])
    LogicalProject(ENAME=[$1], SAL=[$5])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
    LogicalProject(SAL=[$5])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testProjectSubQuery">
    <Resource name="sql">
      <![CDATA[SELECT (SELECT COUNT(*) FROM emp b WHERE b.sal < a.sal) FROM emp a]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalProject(variablesSet=[[$cor0]], EXPR$0=[$SCALAR_QUERY({
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalFilter(condition=[<($5, $cor0.SAL)])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
})])
  LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalProject(EXPR$0=[$9])
  LogicalFaqAi(join=[(#0 INNER (#1 WHERE <($9, $5)))], output=[PER_ROW], keys=[$0, $1, $2, $3, $4, $5, $6, $7, $8], calls=[COUNT(*)], bags=[{#0}, {#1}], faqw=[2], relaxedFaqw=[1], relaxedSharpSubw=[1])
    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
    LogicalProject(SAL=[$5])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testToWindows">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp a JOIN emp b ON a.job = b.job AND b.sal BETWEEN a.comm AND a.sal]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalJoin(condition=[AND(=($2, $11), >=($14, $6), <=($14, $5))], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
    <Resource name="planAfter">
      <![CDATA[
LogicalProject(EXPR$0=[$0])
  LogicalAggregate(group=[{}], agg#0=[$SUM0($0)])
    LogicalProject($f0=[-($1, $2)])
      LogicalFilter(condition=[>(-($1, $2), 0)])
        LogicalFilter(condition=[<>($0, 0)])
          LogicalProject(side=[$0], running0=[SUM($4) OVER (PARTITION BY $1 ORDER BY $2 DESC, $3 DESC ROWS UNBOUNDED PRECEDING)], running1=[SUM($4) OVER (PARTITION BY $1 ORDER BY $5 DESC, $6 DESC ROWS UNBOUNDED PRECEDING)])
            LogicalUnion(all=[true])
              LogicalProject(side=[1], key=[$0], place=[$2], tie=[0], weight=[0:BIGINT], place0=[$1], tie0=[2])
                LogicalFilter(condition=[<=($2, $1)])
                  LogicalProject(JOB=[$2], SAL=[$5], COMM=[$6])
                    LogicalTableScan(table=[[CATALOG, SALES, EMP]])
              LogicalProject(side=[0], key=[$0], place=[$1], tie=[1], weight=[1:BIGINT], place0=[$1], tie0=[1])
                LogicalProject(JOB=[$2], SAL=[$5])
                  LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
  <TestCase name="testToWindowsLeavesNoOperatorBehind">
    <Resource name="sql">
      <![CDATA[SELECT COUNT(*) FROM emp a JOIN emp b ON a.sal < b.sal AND a.comm < b.comm]]>
    </Resource>
    <Resource name="planBefore">
      <![CDATA[
LogicalAggregate(group=[{}], EXPR$0=[COUNT()])
  LogicalProject($f0=[0])
    LogicalJoin(condition=[AND(<($5, $14), <($6, $15))], joinType=[inner])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
      LogicalTableScan(table=[[CATALOG, SALES, EMP]])
]]>
    </Resource>
  </TestCase>
</Root>
