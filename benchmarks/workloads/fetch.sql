-- No work but returning rows: the least that any query with this result costs through each engine's JDBC driver.
-- n: 2000000
-- peers: duckdb
CREATE TABLE ranks AS SELECT i AS id, draw(i, 1, ${n}) AS place FROM range(${n}) t(i);
-- query two-columns
SELECT * FROM ranks;
