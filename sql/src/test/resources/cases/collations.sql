-- Collations. The values are SQLite's.
CREATE TABLE w (id INT PRIMARY KEY, folded TEXT COLLATE NOCASE, plain TEXT, amount INT)
INSERT INTO w VALUES (1, 'm', 'M', 100), (2, 'Z', 'm', 1)
SELECT SUM(amount) FROM w WHERE folded IN (SELECT plain FROM w) -- => 100
SELECT SUM(amount) FROM w WHERE folded IN (SELECT plain FROM w) OR id = 9 -- => 100
SELECT id FROM w WHERE plain || plain COLLATE NOCASE = 'mM' ORDER BY id -- => 1, 2
SELECT id FROM w WHERE TRIM(plain COLLATE NOCASE) = 'm' ORDER BY id -- => 1, 2
SELECT id FROM w WHERE TRIM(folded) = 'z' -- =>
SELECT MAX(plain COLLATE NOCASE || 'x') = 'MX' FROM w -- => true
SELECT id FROM w WHERE (folded, id) = ('z', 2) -- => 2
SELECT STRING_AGG(folded, '' ORDER BY folded) FROM w -- => mZ
SELECT STRING_AGG(plain, '' ORDER BY NULLIF(amount, 1)), STRING_AGG(plain, '' ORDER BY NULLIF(amount, 1) DESC) FROM w -- => mM|Mm
-- SQLite lacks these forms.
SELECT COUNT(DISTINCT plain COLLATE NOCASE) OVER () FROM w -- => 1, 1
SELECT COUNT(*) FROM (SELECT plain FROM w EXCEPT ALL SELECT folded FROM w) q -- => 1
