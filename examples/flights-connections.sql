-- For each airport: the pairs of a flight to it and a flight from it that leaves 2 to 24 hours
-- after the first one left, and the miles of all those two-leg trips.
SELECT a.destination AS airport, COUNT(*) AS connections, SUM(a.distance + b.distance) AS miles
FROM flights a JOIN flights b ON b.origin = a.destination
  AND b.departure BETWEEN a.departure + INTERVAL '2' HOUR AND a.departure + INTERVAL '24' HOUR
GROUP BY a.destination
ORDER BY connections DESC, airport;
