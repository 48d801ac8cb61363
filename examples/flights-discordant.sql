-- In how many pairs of flights did the shorter one have the longer delay?
SELECT COUNT(*) AS pairs
FROM flights a JOIN flights b ON a.distance < b.distance AND a.delay > b.delay;
