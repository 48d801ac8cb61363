-- Real data: pairs in which the shorter flight had the longer delay. The answer is 66257353474.
-- Give other engines only the query by hand: the plain one has 66 billion pairs.
-- peers: by-hand
-- n: 508239
-- largest n: 508239
CREATE TABLE flights AS FROM read_csv('${data}/flights.csv.gz') LIMIT ${n};
-- query
SELECT COUNT(*) FROM flights a JOIN flights b ON a.distance < b.distance AND a.delay > b.delay;
-- by hand
WITH g AS (SELECT distance, delay, COUNT(*) AS c FROM flights GROUP BY distance, delay)
SELECT SUM(a.c * b.c) FROM g a JOIN g b ON a.distance < b.distance AND a.delay > b.delay;
