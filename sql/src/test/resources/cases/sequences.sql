CREATE SEQUENCE s START WITH 1 INCREMENT BY 50
CREATE SEQUENCE s -- => error 42S01
CREATE SEQUENCE IF NOT EXISTS s
CREATE TABLE s (id INT) -- => error 42S01
SELECT * FROM s -- => error 42S02
SELECT currval('s') -- => error 55000
SELECT nextval('s'), NEXT VALUE FOR main.s, currval('"S"'), nextval(NULL) -- => 1|51|51|null
SELECT nextval('s') FROM (VALUES 1, 2) v (n) -- => 101, 151
SELECT nextval('absent') -- => error 42S02
-- A sequence is in the root, and so is rolled back with everything else.
BEGIN
SELECT nextval('s') -- => 201
ROLLBACK
SELECT nextval('s'), 1 / 0 -- => error 22012
CREATE TABLE t (id BIGINT PRIMARY KEY DEFAULT nextval('s'::regclass), n INT)
INSERT INTO t (n) VALUES (1), (2) RETURNING id -- => 201, 251
INSERT INTO t (n) SELECT n FROM t RETURNING id -- => 301, 351
UPDATE t SET n = nextval('s') WHERE n = 2 RETURNING n -- => 401, 451
-- Only the transaction's own values can enter the root.
INSERT INTO t VALUES (0, currval('s')) -- => error 55000
BEGIN
INSERT INTO t DEFAULT VALUES
INSERT INTO t VALUES (0, currval('s')) RETURNING n -- => 501
COMMIT
CREATE TABLE mine (id BIGINT DEFAULT nextval('s')) USING memory
INSERT INTO mine DEFAULT VALUES -- => error 0A000
SELECT nextval('s') FROM mine -- => error 42S02
SELECT setval('s', RAND_INTEGER(9) + 1) -- => error 0A000
CREATE VIEW v AS SELECT nextval('s') -- => error 0A000
ALTER TABLE t ADD CHECK (n < nextval('s')) -- => error 42000
ALTER TABLE t ADD m BIGINT DEFAULT nextval('s') -- => error 0A000
SELECT setval('s', 7), nextval('s'), setval('s', 9, FALSE), nextval('s') -- => 7|57|9|9
ALTER SEQUENCE s INCREMENT BY 1 MAXVALUE 11
SELECT nextval('s') FROM (VALUES 1, 2) v (n) -- => 10, 11
SELECT nextval('s') -- => error 2200H
ALTER SEQUENCE s RESTART WITH 12 -- => error 22003
ALTER SEQUENCE s RESTART
SELECT nextval('s') -- => 1
CREATE SEQUENCE down AS INTEGER INCREMENT -1 NO MINVALUE NO MAXVALUE CACHE 1 NO CYCLE OWNED BY t.id
SELECT nextval('down'), nextval('down') -- => -1|-2
SELECT sequence_name, start_value, minimum_value, increment FROM information_schema.sequences -- => down|-1|-2147483648|-1, s|1|1|1
WITH one AS (SELECT nextval('down') AS n) SELECT n, n + 0 FROM one WHERE n < 0 -- => -3|-3
CREATE SEQUENCE last START 9223372036854775807
SELECT nextval('last') FROM (VALUES 1, 2) v (n) -- => error 2200H
CREATE SEQUENCE bad START 0 -- => error 22023
CREATE SEQUENCE bad CYCLE -- => error 0A000
DROP TABLE s -- => error 42000
DROP SEQUENCE IF EXISTS s, absent, down
SELECT nextval('s') -- => error 42S02
