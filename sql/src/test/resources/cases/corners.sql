CREATE TABLE p (id INT PRIMARY KEY, v INT, s TEXT COLLATE NOCASE, d DATE DEFAULT {d '2020-01-01'})
CREATE TABLE q (id INT PRIMARY KEY, v INT)
CREATE TABLE o (x TEXT)
INSERT INTO p (id, v, s) VALUES (1, 2, 'a'), (2, 1, 'A'), (3, 3, 'Z')
INSERT INTO q VALUES (1, 1), (2, 2)
-- A window that extends another has its own frame.
SELECT SUM(id) OVER (w ROWS 1 PRECEDING) FROM p WINDOW w AS (ORDER BY id) -- => 1, 3, 5
SELECT SUM(id) OVER (w ORDER BY id RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING) FROM p WINDOW w AS (PARTITION BY d) -- => 3, 6, 5
SELECT SUM(id) OVER w2 FROM p WINDOW w AS (ORDER BY id), w2 AS (w GROUPS CURRENT ROW) -- => 1, 2, 3
-- These orders enter the root, and are those of 0.1.0.
SELECT GROUP_CONCAT(p.id) FROM p JOIN q ON p.v = q.v WHERE p.v = (SELECT MAX(v) FROM q) OR p.id > 0 -- => 1,2
SELECT GROUP_CONCAT(p.id) FROM p JOIN q ON p.v = q.v AND p.id > (SELECT 0) -- => 1,2
SELECT GROUP_CONCAT(p.id) FROM p, q WHERE p.v = q.v AND p.id NOT IN (SELECT 7) -- => 1,2
-- What would differ from one JVM to the next.
SELECT JSON_ARRAY(MAP[ROW(1, 2), 1]) -- => error 0A000
SELECT JSON_OBJECT('a': ARRAY[MAP[2e23, 1]]) -- => error 0A000
SELECT JSON_ARRAYAGG(MAP[2e23, 1]) -- => error 0A000
SELECT JSON_ARRAY(MAP[1, 2]) -- => [{"1":2}]
INSERT INTO o VALUES ({fn TO_CHAR(TIMESTAMP '2021-03-28 02:30:00', 'HH24:MI')}) -- => error 0A000
INSERT INTO o VALUES ({fn TO_DATE('46-12-24', 'YY-MM-DD')}) -- => error 0A000
SELECT JSON_EXISTS('[1]', '$[?(' || REPEAT('!', 20000) || '(@==1))]') -- => error 54001
-- Short statements that stand for a great deal of work.
SELECT JSON_EXISTS(REPEAT('[', 200) || REPEAT(']', 200), '$..*..*..*..*..*') -- => error 54000
SELECT COUNT(*) FROM q GROUP BY CUBE(v, v + 1, v + 2, v + 3, v + 4, v + 5, v + 6, v + 7), CUBE(id, id + 1, id + 2, id + 3, id + 4, id + 5, id + 6) -- => error 54001
-- Collations.
WITH RECURSIVE c (s, i) AS (SELECT s, 1 FROM p WHERE id = 1 UNION ALL SELECT s, i + 1 FROM c WHERE s = 'A' AND i < 3) SELECT MAX(i) FROM c -- => 3
SELECT ARG_MAX(id, s) FROM p -- => 3
-- Intervals, periods and multisets.
SELECT d + INTERVAL '1' YEAR * 1073741824 FROM p -- => error 22008
SELECT TIMESTAMPADD(DAY, 213503982335, TIMESTAMP '2020-01-01 00:00:00') -- => error 22008
SELECT INTERVAL '1' DAY * 2e23 -- => error 22008
SELECT INTERVAL '1' DAY * 1.5, 2 * INTERVAL '1' YEAR -- => PT36H|P2Y
SELECT (d, DATE '2020-02-01') OVERLAPS (DATE '2020-02-01', INTERVAL '1' DAY), (d, d) OVERLAPS (DATE '2020-02-01', d) FROM p WHERE id = 1 -- => false|true
SELECT ROW(1, 2) MEMBER OF MULTISET[ROW(1, 2)], MULTISET[ROW(1, 2), ROW(1, 2)] IS A SET, MULTISET[1, 2] = MULTISET[2, 1], MULTISET[1, 1] SUBMULTISET OF MULTISET[1, 2] -- => true|false|true|false
SELECT CAST(d AS VARCHAR FORMAT 'YYYY') FROM p -- => error 0A000
SELECT {fn ucase('a')} -- => A
WITH RECURSIVE c (n, b) AS (SELECT 1, CAST(100 AS DECIMAL(10, 2)) UNION ALL SELECT n + 1, b + 1 FROM c WHERE n < 3) SELECT b FROM c -- => 100.00, 101.00, 102.00
