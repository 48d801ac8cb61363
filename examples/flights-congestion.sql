-- A band join: the pairs of flights that left one airport within 15 minutes, and the mean delay
-- of the later one. Adapt it to any "events close in time" question.
SELECT a.origin AS airport, COUNT(*) AS close_pairs, AVG(b.delay) AS mean_delay
FROM flights a JOIN flights b ON b.origin = a.origin
  AND b.departure > a.departure AND b.departure <= a.departure + INTERVAL '15' MINUTE
GROUP BY a.origin
ORDER BY close_pairs DESC, airport
LIMIT 10;
