-- Queries on which stock Calcite 1.42 is wrong or fails. DuckDB gave the rows.

-- A full join keeps every copy of an unmatched right row.
table a(x): 9
table b(y): 4 ; 4 ; 4
SELECT COUNT(*), COUNT(b.y) FROM a FULL JOIN b ON a.x < b.y
=> 4, 3

-- An empty grouping set has its row over an empty join.
table a(x): 1 ; 9
table b(y): 4 ; 5
SELECT a.x, COUNT(*) FROM a JOIN b ON a.x > b.y + 10 GROUP BY ROLLUP (a.x)
=> null, 0

-- A LATERAL aggregate has a row for an outer row that matches nothing.
table a(x): 1 ; 9 ; 9
table b(y): 4 ; 5
SELECT a.x, l.s FROM a, LATERAL (SELECT SUM(b.y) AS s FROM b WHERE b.y < a.x) l
=> 1, null ; 9, 9 ; 9, 9

-- A NULL of the subquery counts against NOT IN only for the outer rows that it belongs to.
set topDownGeneralDecorrelationEnabled=true
table a(x, y): 1, 1 ; 5, null ; 5, 3 ; 9, 3 ; 0, null
table b(x, y): 2, 1 ; 7, null
SELECT x, y FROM a WHERE a.y NOT IN (SELECT b.y FROM b WHERE b.x < a.x)
=> 0, null ; 1, 1 ; 5, 3

-- A comparison of rows in a subquery.
table a(k, x): 1, 1 ; 2, 0
table b(k, x): 1, 5 ; 0, 9
SELECT a.k FROM a WHERE EXISTS (SELECT 1 FROM b WHERE (b.k, b.x) > (a.k, a.x))
=> 1

-- A correlation by a condition as a value, for which stock Calcite's code does not compile.
table a(x, f BOOLEAN): 1, true ; 9, null ; 4, false
table b(x, f BOOLEAN): 4, true ; 1, false
SELECT a.x, a.x IN (SELECT b.x FROM b WHERE b.f >= (a.f IS NOT FALSE)) FROM a
=> 1, false ; 4, true ; 9, false

-- A correlated subquery in a recursive query sees each round's rows.
table b(y): 4 ; 5
WITH RECURSIVE r(n) AS (VALUES (0) UNION ALL SELECT n + 1 FROM r WHERE EXISTS (SELECT 1 FROM b WHERE b.y > r.n))
SELECT MAX(n) FROM r
=> 5

-- One conjunct guards the division in the next.
table a(x, d): 1, 2 ; 9, 0
table b(y): 4 ; 5
SELECT COUNT(*) FROM a JOIN b ON a.d <> 0 AND b.y / a.d > a.x
=> 2

-- A FILTER guards the division in its argument.
table a(x, d): 1, 2 ; 9, 0
table b(y): 4 ; 50
SELECT CAST(SUM(10 / a.d) FILTER (WHERE a.d <> 0) AS INTEGER) FROM a JOIN b ON a.x < b.y
=> 10

-- COALESCE of a NULL DOUBLE and a NULL REAL compares with nothing.
table a(d DOUBLE): 0.5
table b(e DOUBLE, r REAL): null, null
SELECT COUNT(*) FROM a, b WHERE a.d >= COALESCE(b.e, b.r)
=> 0

-- COALESCE of a NULL DOUBLE and a REAL is that REAL, in a comparison too.
table a(e DOUBLE): null
table b(r REAL, s VARCHAR): -0.25, 'z'
SELECT COUNT(*) FROM a LEFT JOIN b ON b.s NOT LIKE 'a%' WHERE b.r < COALESCE(a.e, b.r)
=> 0

-- COALESCE in a join's condition takes its second operand where the first is NULL.
table a(e DOUBLE, s VARCHAR): null, 'B' ; 7.0, 'B'
table b(r REAL, s VARCHAR): -0.75, 'a'
SELECT COUNT(*) FROM a LEFT JOIN b ON a.s >= UPPER(b.s) WHERE b.r < COALESCE(a.e, b.r)
=> 1

-- A LATERAL aggregate with DISTINCT, whose type stock Calcite's decorrelator changes.
table a(x): 1 ; 9
table b(x, y): 4, 4 ; 5, 6
SELECT a.x, l.s, l.t FROM a, LATERAL (SELECT SUM(DISTINCT b.y) AS s, SUM(COALESCE(b.x, 3)) AS t FROM b WHERE b.x < a.x) l
=> 1, null, null ; 9, 10, 9

-- A subquery that its OR makes needless, on which that decorrelator fails an assertion.
table a(x, y, z): 1, 2, 0 ; null, 3, 0
table b(x): 1 ; 2
SELECT a.y FROM a WHERE a.x IN (SELECT b.x FROM b WHERE a.z < b.x AND b.x <= a.y AND a.z < a.y AND a.x >= b.x) OR a.x IS NOT NULL
=> 2

-- A filter that is pushed into an input keeps the NULL test of its COALESCE.
table a(x, y, z): 1, null, 2 ; 1, 1, 2
table b(x): 5
SELECT COUNT(*) FROM a JOIN b ON a.x < b.x AND COALESCE(a.y, 4) < a.z
=> 1

-- A right join keeps unmatched rows whose one value is the same object.
table a(x): 9
table b(y): 4 ; 4
SELECT COUNT(*) FROM a RIGHT JOIN b ON a.x < b.y
=> 2
