-- Subqueries. The values are PostgreSQL's.
CREATE TABLE p (id INT PRIMARY KEY, k INT)
INSERT INTO p VALUES (1, NULL), (2, 1), (3, 2), (4, 2), (5, 3)
CREATE TABLE odd (x INT)
INSERT INTO odd VALUES (1), (3)
CREATE TABLE twos (x INT)
INSERT INTO twos VALUES (2), (2)
SELECT id FROM p WHERE k NOT IN (SELECT x FROM odd) AND k = ALL (SELECT x FROM twos) ORDER BY id -- => 3, 4
SELECT k > ANY (SELECT x FROM odd), k <> ALL (SELECT k FROM p), k < ALL (SELECT x FROM odd WHERE x > 9) FROM p WHERE id < 4 ORDER BY id -- => null|null|true, false|false|true, true|false|true
SELECT id FROM p WHERE k IN (SELECT x FROM twos) AND id IN (SELECT x + 0.0 FROM odd) -- => 3
SELECT k FROM p GROUP BY k HAVING EXISTS (SELECT 1 FROM odd WHERE x > k) AND k IN (SELECT x FROM twos WHERE x = k) -- => 2
SELECT id, (SELECT COUNT(*) + p.id FROM odd HAVING COUNT(*) >= p.id) FROM p WHERE id < 4 ORDER BY id -- => 1|3, 2|4, 3|null
SELECT CASE WHEN id > 9 THEN (SELECT x FROM odd) END FROM p WHERE id = 1 -- => null
SELECT (SELECT x FROM odd) -- => error 21000
SELECT k, (SELECT MAX(x) FROM odd WHERE x < id) FROM p GROUP BY k -- => error 42000
SELECT x, id FROM odd LEFT JOIN p ON p.k IN (SELECT i.k FROM p i WHERE i.id > odd.x + 1 AND i.id <> p.id) ORDER BY x, id -- => 1|3, 1|4, 3|null
SELECT * FROM ((SELECT x FROM odd) UNION (SELECT x FROM twos) ORDER BY 1 DESC LIMIT 2) q -- => 3, 2
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3) SELECT COUNT(*) FROM c a, c b -- => 9
