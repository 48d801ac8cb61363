-- A script on a table small enough to check by eye. The launcher also runs it after a build, to
-- learn which classes a query loads.

-- Overlapping intervals: which rooms are booked twice?
SELECT a.room, COUNT(*) AS clashes, SUM(a.price + b.price) AS at_stake
FROM bookings a JOIN bookings b ON b.room = a.room
  AND a.id < b.id AND a.arrival < b.departure AND b.arrival < a.departure
GROUP BY a.room
ORDER BY clashes DESC, a.room;

-- A rolling window: what was booked in the three days up to each arrival?
SELECT a.guest, COUNT(*) AS arrivals, AVG(b.price) AS mean_price
FROM bookings a JOIN bookings b ON b.arrival BETWEEN a.arrival - INTERVAL '2' DAY AND a.arrival
GROUP BY a.guest
ORDER BY a.guest
LIMIT 5;

-- Dominance: in how many pairs did the later guest pay less?
SELECT COUNT(*) AS pairs
FROM bookings a JOIN bookings b ON a.arrival < b.arrival AND a.price > b.price;
