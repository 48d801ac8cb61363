-- A sum across tables: how many pairs of a flight into Chicago O'Hare and a flight out of it stay
-- within 1,000 miles together? Adapt it to any "combinations within a budget" question.
SELECT COUNT(*) AS pairs, AVG(a.delay + b.delay) AS mean_total_delay
FROM flights a, flights b
WHERE a.destination = 'ORD' AND b.origin = 'ORD' AND a.distance + b.distance <= 1000;
