-- Corners that need particular data. Stock Calcite or arithmetic by hand gave the rows.

-- A total fits although the sum of its positive terms does not.
table a(x): 1 ; 2 ; 3
table b(y, v BIGINT): 5, 9223372036854775807 ; 6, -9223372036854775807 ; 7, 1
SELECT SUM(b.v) FROM a JOIN b ON a.x < b.y
=> 3

-- A total that does not fit is no error in a row that joins with nothing.
table a(x): 1 ; 2
table b(y, v): 0, 2147483647 ; 0, 2147483647 ; 5, 4
SELECT SUM(b.v) FROM a JOIN b ON a.x < b.y
=> 8

-- An argument wraps pair by pair, as in stock Calcite.
table a(x, v): 1, 2147483647
table b(y, v): 5, 1
SELECT SUM(a.v + b.v), MIN(a.v + b.v) FROM a JOIN b ON a.x < b.y
=> -2147483648, -2147483648

-- The absolute value of a difference that wraps.
table a(x): 2147483647 ; 0
table b(y): -2147483647 ; 9
SELECT COUNT(*) FROM a JOIN b ON ABS(a.x - b.y) <= 2
=> 1

-- Neighbouring BIGINT values beyond the precision of a DOUBLE.
table a(x BIGINT): 9007199254740992 ; 9007199254740993
table b(y BIGINT): 9007199254740993 ; 9007199254740994
SELECT COUNT(*) FROM a JOIN b ON a.x < b.y
=> 3

-- NaN differs from everything, although it is neither above nor below.
table a(x DOUBLE): NaN ; 1 ; 0.0
table b(y DOUBLE): NaN ; 1 ; -0.0
SELECT COUNT(*) FROM a JOIN b ON a.x <> b.y
=> 7

-- Infinity minus infinity is in no band.
table a(x DOUBLE): Infinity ; 1
table b(y DOUBLE): Infinity ; -Infinity ; 2
SELECT COUNT(*) FROM a JOIN b ON a.x - b.y < 5
=> 2

-- A NaN or an infinity outside the range does not leak into it.
table a(lo, hi): 2, 3
table b(t, v DOUBLE): 1, NaN ; 2, 1 ; 3, 2 ; 4, Infinity
SELECT SUM(b.v), AVG(b.v) FROM a JOIN b ON b.t BETWEEN a.lo AND a.hi
=> 3.0, 1.5

-- Expanding a square must not cancel.
table a(x, v DOUBLE): 1, 1000000001 ; 2, 1000000002
table b(y, v DOUBLE): 5, 1000000000
SELECT SUM((a.v - b.v) * (a.v - b.v)), VAR_POP(a.v) FROM a JOIN b ON a.x < b.y
=> 5.0, 0.25

-- Adding a month is not monotone in timestamps: the end of the month keeps the time of day.
table a(t TIMESTAMP): 2025-01-30 23:00:00 ; 2025-01-31 01:00:00 ; 2025-01-28 13:00:00
table b(t TIMESTAMP): 2025-02-28 12:00:00
SELECT COUNT(*), MIN(a.t) FROM a JOIN b ON a.t + INTERVAL '1' MONTH < b.t
=> 1, 2025-01-31 01:00:00

-- A condition guards the division beside it.
table a(x, d): 1, 2 ; 9, 0
table b(y): 4 ; 5
SELECT SUM(CASE WHEN a.x < b.y THEN 10 / a.d ELSE 0 END) FROM a JOIN b ON a.x <> b.y
=> 10

-- A failed CAST in a row that joins with nothing is no error, under a FILTER either.
table a(x, s VARCHAR): 1, '7' ; 9, 'seven'
table b(y): 4 ; 5
SELECT SUM(CAST(a.s AS INTEGER)) FILTER (WHERE b.y > 4) FROM a JOIN b ON a.x < b.y
=> 7

-- A grouping expression of a row that joins with nothing raises no error.
table a(x, d): 1, 2 ; 9, 0
table b(y): 4 ; 5
SELECT 10 / a.d, COUNT(*) FROM a JOIN b ON a.x < b.y GROUP BY 10 / a.d
=> 5, 2

-- A term of an inequality raises no error in a row whose key has no match.
table a(k, d): 1, 2 ; 2, 0
table b(k, y): 1, 9
SELECT COUNT(*) FROM a JOIN b ON a.k = b.k AND 10 / a.d < b.y
=> 1

-- A constant of the padded side is NULL in the padded row.
table a(x): 1 ; 9
table b(y): 4 ; 5
SELECT COUNT(*), COUNT(c.seven), SUM(c.seven) FROM a LEFT JOIN (SELECT y, 7 AS seven FROM b) c ON a.x < c.y
=> 3, 2, 14

-- RAND is drawn for each pair, not for each row.
table t(x): 0 ; 1 ; 2 ; 3 ; 4 ; 5 ; 6 ; 7 ; 8 ; 9 ; 10 ; 11 ; 12 ; 13 ; 14 ; 15
SELECT COUNT(DISTINCT RAND() + a.x) FROM t a JOIN t b ON a.x < b.x + 99
=> 256

-- A row of nothing but NULLs compares with no row; any other NULL field is the greatest value.
table a(j, n): 1, 1 ; null, null ; 1, null ; null, 1
SELECT COUNT(*) FILTER (WHERE (p.j, p.n) > (q.j, q.n)), COUNT(*) FILTER (WHERE NOT (p.j, p.n) > (q.j, q.n)),
  COUNT((p.j, p.n) > (q.j, q.n))
FROM a p, a q
=> 3, 6, 9

-- The padded side of an outer join is such a row.
table a(j NOT NULL, n NOT NULL): 1, 1
table b(j NOT NULL, n NOT NULL): 0, 0 ; 5, 5
SELECT SUM(CASE WHEN (a.j, a.n) > (b.j, b.n) THEN 1 ELSE 0 END) FROM a RIGHT JOIN b ON a.n > b.n
=> 1

-- GROUPING tells apart two keys that are the same column.
table a(x): 5
table b(y): 4 ; 5
SELECT p, q, GROUPING(p), GROUPING(q), COUNT(*) FROM (SELECT a.x AS p, a.x AS q FROM a JOIN b ON a.x >= b.y) GROUP BY ROLLUP (p, q)
=> 5, 5, 0, 0, 2 ; 5, null, 0, 1, 2 ; null, null, 1, 1, 2

-- Two LATERAL aggregates, the second of which reads the first, and a table after them.
table a(x): 1 ; 9
table b(y): 4 ; 5
SELECT a.x, l.n, m.s, c.y FROM a, LATERAL (SELECT COUNT(*) AS n FROM b WHERE b.y < a.x) l,
  LATERAL (SELECT SUM(b.y) AS s FROM b WHERE b.y > l.n + 2) m, b c WHERE c.y = 4
=> 1, 0, 9, 4 ; 9, 2, 5, 4

-- A quantified subquery that may be UNKNOWN, under an OR.
table a(x, y): 1, 1 ; 5, null ; 5, 3 ; 9, 0
table b(x, y): 2, 1 ; 7, null
SELECT a.x, a.y FROM a WHERE a.y >= ANY (SELECT b.y FROM b WHERE b.x < a.x) OR a.x = 1
=> 1, 1 ; 5, 3

-- The same as a mark join.
set topDownGeneralDecorrelationEnabled=true
table a(x, y): 0, 0 ; 5, null ; 5, 3 ; 9, 0
table b(x, y): 2, 1 ; 7, null
SELECT a.x, a.y FROM a WHERE a.y >= ANY (SELECT b.y FROM b) OR a.x = 0
=> 0, 0 ; 5, 3

-- LEAST and GREATEST pick the same NaN, which is not at most itself.
table a(e DOUBLE): NaN ; 1.5 ; null
table b(d DOUBLE, e DOUBLE): 9.0, NaN
SELECT COUNT(*) FROM a JOIN b ON LEAST(b.d, a.e) <= GREATEST(b.e, a.e)
=> 1

-- A decimal sum outgrows its type only for a row that the inner join drops.
table a(p DECIMAL(8, 2)): -0.50
table b(x, big BIGINT, f DECIMAL(19, 4), d DOUBLE, e DOUBLE): 3, null, 999999999999999.9999, 0.0, 1.0 ; 9, 2, -999999999999999.9999, 0.0, 2.0
table c(x): -7
SELECT COUNT(*) FROM a JOIN (b JOIN c ON LEAST(c.x, b.big) >= GREATEST(c.x, b.x) JOIN b z ON b.d IS DISTINCT FROM z.e) ON b.f + a.p < 2
=> 0

-- WHERE rules out the padded rows, so their checked subtraction does not overflow.
set conformance=BIG_QUERY
table a(k, n): 1, 5
table b(k, x BIGINT, y BIGINT): 1, 3, 2 ; 2, -9223372036854775807, 9
SELECT COUNT(*) FROM a RIGHT JOIN b ON a.k = b.k WHERE b.x - b.y <= a.n
=> 1

-- A filter above the operator keeps the NULL test of its COALESCE.
table a(y): null ; 1
table b(x, n): 2, 2
table c(v): 1 ; 5
SELECT a.y, l.w FROM a, b, LATERAL (SELECT COUNT(*) AS w FROM c WHERE c.v <= b.x) l
WHERE COALESCE(a.y, 4) BETWEEN b.x / 3 AND b.n
=> 1, 1
