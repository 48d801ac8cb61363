-- Queries on which stock Calcite 1.42 is wrong or fails. DuckDB gave the rows.

-- A full join keeps every copy of an unmatched right row.
table a(x): 9
table b(y): 4 ; 4 ; 4
SELECT COUNT(*), COUNT(b.y) FROM a FULL JOIN b ON a.x < b.y
=> 4, 3
