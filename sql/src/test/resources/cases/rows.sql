-- Row values, patterns and merged columns. The values are PostgreSQL's.
CREATE TABLE p (id INT PRIMARY KEY, x INT, y INT)
INSERT INTO p VALUES (1, 1, NULL), (2, 1, 1), (3, 1, 2), (4, 2, 1), (5, 2, 3), (6, NULL, NULL)
SELECT id FROM p WHERE (x, id) > (1, 2) ORDER BY id -- => 3, 4, 5
SELECT id FROM p WHERE (x, y) <= (1, 1) ORDER BY id -- => 2
SELECT (1, 2) <> (1, NULL), (1, 2) <> (2, NULL), (1, NULL) < (2, 0), (NULL, 1) < (2, 0), (1, 2) = (1.0, 2) -- => null|true|true|null|true
SELECT id FROM p WHERE (x, y) IS DISTINCT FROM (1, NULL) ORDER BY id -- => 2, 3, 4, 5, 6
SELECT id FROM p WHERE (x, y) IS NULL -- => 6
SELECT id FROM p WHERE (x, y) IS NOT NULL ORDER BY id -- => 2, 3, 4, 5
SELECT id FROM p WHERE (x, id) NOT IN (SELECT 7, 7) ORDER BY id -- => 1, 2, 3, 4, 5, 6
SELECT (x, y) IN (SELECT y, x FROM p WHERE id < 6) FROM p ORDER BY id -- => null, true, true, true, false, null
SELECT (x, y) >= ALL (SELECT x, y FROM p WHERE id BETWEEN 2 AND 4) FROM p ORDER BY id -- => false, false, false, true, true, null
SELECT COUNT(DISTINCT (x, x)) FROM p WHERE x IS NOT NULL -- => 2
SELECT STRING_AGG('a', ',' ORDER BY id) FILTER (WHERE id < 3) FROM p -- => a,a
SELECT x, COUNT(*) FROM p WHERE id > 100 GROUP BY ROLLUP (x) -- => null|0
SELECT * FROM (SELECT COUNT(*) FROM p GROUP BY ROLLUP (x)) q WHERE 1 = 0 -- =>
SELECT id FROM p WHERE id = 0 OR (y - 1 = 0 OR 6 / (y - 1) > 4) ORDER BY id -- => 2, 3, 4
SELECT COUNT(*) FROM (SELECT id, x FROM p) a JOIN (SELECT id AS x FROM p) b USING (x) WHERE x = 2 -- => 2
SELECT x, COUNT(*) FROM p a FULL JOIN (SELECT id AS x FROM p) b USING (x) GROUP BY x HAVING x < 4 ORDER BY x -- => 1|3, 2|2, 3|1
SELECT 'abc' SIMILAR TO 'a.c', 'a.c' SIMILAR TO 'a.c', 'abab' SIMILAR TO '(ab){2,}', '😀' SIMILAR TO '_', 'b' SIMILAR TO 'a|b', '^' SIMILAR TO '^' -- => false|true|true|true|true|true
SELECT 'a1' SIMILAR TO '[^0-9][[:DIGIT:]]', 'a%' SIMILAR TO 'a#%' ESCAPE '#', 'a' NOT SIMILAR TO NULL, 'a' || CHR(10) SIMILAR TO 'a_' -- => true|true|null|true
SELECT REPEAT('a', 100000) SIMILAR TO '(a|aa)*(a*)*b' -- => false
SELECT 'a' SIMILAR TO '(a' -- => error 22023
SELECT 'a' SIMILAR TO '*a' -- => error 22023
UPDATE p SET y = CASE WHEN (x, y) IN (SELECT y, x FROM p) THEN 1 ELSE 0 END
SELECT y FROM p ORDER BY id -- => 0, 1, 1, 1, 0, 0
