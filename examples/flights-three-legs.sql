-- A funnel: from where can Honolulu be reached in the most ways with three flights, each leaving 3
-- to 12 hours after the one before? Adapt it to any "first this, then that, then that" question.
SELECT a.origin, COUNT(*) AS trips, MIN(a.distance + b.distance + c.distance) AS fewest_miles
FROM flights a
JOIN flights b ON b.origin = a.destination
  AND b.departure BETWEEN a.departure + INTERVAL '3' HOUR AND a.departure + INTERVAL '12' HOUR
JOIN flights c ON c.origin = b.destination
  AND c.departure BETWEEN b.departure + INTERVAL '3' HOUR AND b.departure + INTERVAL '12' HOUR
WHERE c.destination = 'HNL'
GROUP BY a.origin
ORDER BY trips DESC, a.origin
LIMIT 10;
