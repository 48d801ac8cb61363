-- Real data: pairs of flights into and out of each airport, leaving 2 to 24 hours apart.
-- The largest row is ORD, 21553666, 33431952394.
-- n: 508239
-- largest n: 508239
CREATE TABLE flights AS FROM read_csv('${data}/flights.csv.gz') LIMIT ${n};
-- query
SELECT a.destination, COUNT(*), SUM(a.distance + b.distance)
FROM flights a JOIN flights b ON b.origin = a.destination
  AND b.departure BETWEEN a.departure + INTERVAL '2' HOUR AND a.departure + INTERVAL '24' HOUR
GROUP BY a.destination;
