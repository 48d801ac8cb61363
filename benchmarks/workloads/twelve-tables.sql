-- Twelve tables in five shapes, so small that planning is nearly all of the time.
-- n: 8
-- peers: stock
CREATE TABLE t AS SELECT i AS k, (i + 1) % ${n} AS j, draw(i, 1, 100) AS x, draw(i, 2, 100) AS y FROM range(${n}) r(i);
-- query chain
SELECT COUNT(*), SUM(t1.x)
FROM t t1, t t2, t t3, t t4, t t5, t t6, t t7, t t8, t t9, t t10, t t11, t t12
WHERE t1.x <= t2.y AND t2.x <= t3.y AND t3.x <= t4.y AND t4.x <= t5.y
  AND t5.x <= t6.y AND t6.x <= t7.y AND t7.x <= t8.y AND t8.x <= t9.y
  AND t9.x <= t10.y AND t10.x <= t11.y AND t11.x <= t12.y;
-- query star
SELECT COUNT(*), SUM(t1.x)
FROM t t1, t t2, t t3, t t4, t t5, t t6, t t7, t t8, t t9, t t10, t t11, t t12
WHERE t1.k = t2.k AND t1.x <= t2.x AND t1.k = t3.k AND t1.x <= t3.x
  AND t1.k = t4.k AND t1.x <= t4.x AND t1.k = t5.k AND t1.x <= t5.x
  AND t1.k = t6.k AND t1.x <= t6.x AND t1.k = t7.k AND t1.x <= t7.x
  AND t1.k = t8.k AND t1.x <= t8.x AND t1.k = t9.k AND t1.x <= t9.x
  AND t1.k = t10.k AND t1.x <= t10.x AND t1.k = t11.k AND t1.x <= t11.x
  AND t1.k = t12.k AND t1.x <= t12.x;
-- query cycle
SELECT COUNT(*), SUM(t1.x)
FROM t t1, t t2, t t3, t t4, t t5, t t6, t t7, t t8, t t9, t t10, t t11, t t12
WHERE t1.j = t2.k AND t2.j = t3.k AND t3.j = t4.k AND t4.j = t5.k
  AND t5.j = t6.k AND t6.j = t7.k AND t7.j = t8.k AND t8.j = t9.k
  AND t9.j = t10.k AND t10.j = t11.k AND t11.j = t12.k AND t12.j = t1.k
  AND t1.x <= t7.y AND t4.x <= t10.y;
-- query grid
SELECT COUNT(*), SUM(t1.x)
FROM t t1, t t2, t t3, t t4, t t5, t t6, t t7, t t8, t t9, t t10, t t11, t t12
WHERE t1.j = t2.k AND t2.j = t3.k AND t3.j = t4.k AND t5.j = t6.k
  AND t6.j = t7.k AND t7.j = t8.k AND t9.j = t10.k AND t10.j = t11.k
  AND t11.j = t12.k AND t1.x <= t5.y AND t2.x <= t6.y AND t3.x <= t7.y
  AND t4.x <= t8.y AND t5.x <= t9.y AND t6.x <= t10.y AND t7.x <= t11.y
  AND t8.x <= t12.y;
-- query sum
SELECT COUNT(*), SUM(t1.x)
FROM t t1, t t2, t t3, t t4, t t5, t t6, t t7, t t8, t t9, t t10, t t11, t t12
WHERE t1.j = t2.k AND t2.j = t3.k AND t3.j = t4.k AND t4.j = t5.k
  AND t5.j = t6.k AND t6.j = t7.k AND t7.j = t8.k AND t8.j = t9.k
  AND t9.j = t10.k AND t10.j = t11.k AND t11.j = t12.k AND t1.x + t2.x + t3.x + t4.x + t5.x + t6.x + t7.x + t8.x + t9.x + t10.x + t11.x + t12.x <= 600;
