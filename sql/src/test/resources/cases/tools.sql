-- Statements of the kinds that ORMs, migration tools and dumps send.
CREATE TABLE a (id BIGINT PRIMARY KEY, n CHARACTER VARYING(20) DEFAULT 'new'::character varying NOT NULL, at TIMESTAMP(6), raw BYTEA)
CREATE TABLE b (id BIGINT PRIMARY KEY, a BIGINT)
INSERT INTO a VALUES (1, 'x', '2024-01-02 03:04:05.123456', '\x00ff') RETURNING id -- => 1
INSERT INTO a (id, at) VALUES (2, '1962/2/18') RETURNING *, a.id * 2 twice, UPPER(n) AS big -- => 2|new|1962-02-18 00:00:00|null|4|NEW
ALTER TABLE IF EXISTS ONLY b ADD CONSTRAINT f FOREIGN KEY (a) REFERENCES a MATCH SIMPLE NOT DEFERRABLE
SELECT n FROM a WHERE n LIKE 'x%' ESCAPE '' -- => x
SELECT n FROM a x WHERE id = 1 FOR NO KEY UPDATE OF x SKIP LOCKED -- => x
SELECT n FROM a WHERE id IN (SELECT 1 FOR SHARE) FOR UPDATE LIMIT 1 -- => x
SELECT SUBSTRING('abc' FROM 1 FOR share) FROM (SELECT 2 AS share) q -- => ab
-- A cast binds more tightly than any operator.
SELECT id::TEXT || '!', -'2'::INT, a.id::TEXT::INT + 1, (1 + 2)::TEXT, LEFT('12', 1)::INT, CASE WHEN TRUE THEN '7' END::INT FROM a WHERE id = 1 -- => 1!|-2|2|3|1|7
SELECT COUNT(*) FILTER (WHERE id > 1)::TEXT, SUM(MAX(id)) OVER ()::TEXT, DATE '2024-01-02'::TIMESTAMPTZ, NULL::INT FROM a -- => 1|2|2024-01-02 00:00:00+00|null
SELECT '{}'::jsonb -- => error 0A000
SELECT ::INT -- => error 42601
SELECT CAST(DATE '2024-01-31' + (2) * INTERVAL '1 day' AS DATE), at - INTERVAL '1 hour 30 mins', at + '1 year'::interval FROM a WHERE id = 2 -- => 2024-02-02|1962-02-17 22:30:00|1963-02-18 00:00:00
SELECT at + INTERVAL '1 month 1 day' FROM a -- => error 0A000
-- WITH before a write, other tables in one, and what it returns.
WITH s AS (SELECT 3 AS i) INSERT INTO b SELECT i, 1 FROM s RETURNING id -- => 3
WITH s AS (SELECT 4 AS i) INSERT INTO b WITH r AS (SELECT i FROM s) SELECT i, 2 FROM r RETURNING id -- => 4
WITH s (i) AS (VALUES 5) INSERT INTO b VALUES ((SELECT i FROM s), 2) RETURNING id, (SELECT COUNT(*) FROM b) -- => 5|2
INSERT INTO b AS x VALUES (3, 1), (6, NULL) ON CONFLICT ON CONSTRAINT b_pkey DO UPDATE SET a = x.a + excluded.a RETURNING x.* -- => 3|2, 6|null
INSERT INTO b VALUES (3, 1) ON CONFLICT DO NOTHING RETURNING id -- =>
INSERT INTO b VALUES (3, 1) ON CONFLICT ON CONSTRAINT f DO NOTHING -- => error 42S12
UPDATE a SET n = 'w' || b.id FROM b WHERE b.a = a.id RETURNING id, n -- => 2|w3
UPDATE main.a SET main.a.n = main.a.n || '!', (at, raw) = (NULL, '\x01') WHERE main.a.id = 2 RETURNING n, at, raw -- => w3!|null|0x01
UPDATE b SET a = CASE WHEN a IS DISTINCT FROM 2 THEN 1 END WHERE id > 4 RETURNING a -- => null, 1
WITH gone AS (SELECT 1 AS id) DELETE FROM b USING gone, a x WHERE b.a = gone.id AND x.id = gone.id RETURNING id -- => 6
DELETE FROM b RETURNING 1 / (id - 4) -- => error 22012
DELETE FROM b RETURNING SUM(id) -- => error 42000
WITH d AS (DELETE FROM b RETURNING id) SELECT * FROM d -- => error 0A000
SELECT id FROM b -- => 3, 4, 5
-- RETURNING is still a name.
CREATE TABLE r (returning INT, nextval INT)
INSERT INTO r (returning) SELECT returning.id returning FROM b returning WHERE id = 3
UPDATE r returning SET returning = returning + 1 WHERE returning = 3 RETURNING returning -- => 4
WITH nextval (n) AS (VALUES 1) SELECT * FROM nextval, (VALUES 2) setval (m) -- => 1|2
-- The information schema.
CREATE VIEW v AS SELECT id, n FROM a
CREATE TABLE mine (id INT) USING memory
SELECT table_schema, table_name, table_type FROM information_schema.tables WHERE table_name <> 'r' -- => main|a|BASE TABLE, main|b|BASE TABLE, main|v|VIEW, memory|mine|BASE TABLE
SELECT column_name, ordinal_position, data_type, character_maximum_length, is_nullable FROM information_schema.columns c WHERE c.table_name = 'a' AND ordinal_position < 4 -- => id|1|bigint|null|NO, n|2|character varying|20|NO, at|3|timestamp without time zone|null|YES
SELECT COUNT(*) FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_NAME = 'v' -- => 2
SELECT k.column_name, t.constraint_type, r.unique_constraint_name, r.delete_rule FROM information_schema.table_constraints t JOIN information_schema.key_column_usage k USING (constraint_name) JOIN information_schema.referential_constraints r USING (constraint_name) -- => a|FOREIGN KEY|a_pkey|NO ACTION
SELECT view_definition FROM information_schema.views -- => SELECT id, n FROM a
INSERT INTO r (returning) SELECT COUNT(*) FROM information_schema.tables RETURNING returning -- => 4
-- What is not supported says so.
UPDATE a SET at = CURRENT_DATE -- => error 0A000
UPDATE a SET at = NOW() -- => error 0A000
UPDATE a SET n = GEN_RANDOM_UUID() -- => error 0A000
SELECT LENGTH(GEN_RANDOM_UUID()), NOW() > DATE '2024-01-01' -- => 36|true
CREATE TABLE j (doc JSONB) -- => error 0A000
CREATE TABLE j (a INT, b INT GENERATED ALWAYS AS (a + 1) STORED) -- => error 0A000
CREATE OR REPLACE FUNCTION f() RETURNS INT AS $$ SELECT 1 $$ -- => error 0A000
CREATE TRIGGER t AFTER INSERT ON a -- => error 0A000
COMMENT ON TABLE a IS 'x' -- => error 0A000
SELECT n -> 'a' FROM a -- => error 0A000
SELECT DISTINCT ON (n) id FROM a -- => error 0A000
