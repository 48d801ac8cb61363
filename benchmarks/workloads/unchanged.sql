-- Everyday queries that keep their stock plan. With --plan they show what the extension costs those who do not need it.
-- n: 100
-- peers: stock
CREATE TABLE customers AS SELECT i AS id, 'region ' || draw(i, 1, 5) AS region FROM range(${n}) t(i);
CREATE TABLE orders AS SELECT i AS id, draw(i, 2, ${n}) AS customer, draw(i, 3, 1000) AS amount FROM range(${n}) t(i);
CREATE TABLE items AS SELECT draw(i, 4, ${n}) AS order_id, draw(i, 5, 10) AS quantity FROM range(${n}) t(i);
-- query filter
SELECT id, amount + 1 FROM orders WHERE amount BETWEEN 10 AND 500 ORDER BY id LIMIT 10;
-- query group
SELECT customer, COUNT(*), SUM(amount) FROM orders GROUP BY customer HAVING COUNT(*) > 1;
-- query window
SELECT id, SUM(amount) OVER (PARTITION BY customer ORDER BY id) FROM orders;
-- query join
SELECT c.region, o.amount, l.quantity
FROM customers c JOIN orders o ON o.customer = c.id JOIN items l ON l.order_id = o.id;
-- query left-join
SELECT c.id, o.amount FROM customers c LEFT JOIN orders o ON o.customer = c.id;
-- query union
SELECT id FROM customers UNION SELECT order_id FROM items WHERE quantity > 5;
