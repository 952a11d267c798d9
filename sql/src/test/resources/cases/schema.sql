-- A table that only this node has must not decide what enters the root.
CREATE TABLE parent (id INT PRIMARY KEY) USING memory
CREATE TABLE child (id INT REFERENCES parent (id))
-- An ALTER that would break a view is refused, even where the view does not read the table.
CREATE TABLE t (k INT, e TEXT, CONSTRAINT u UNIQUE (e))
CREATE VIEW v AS WITH unread AS (SELECT k FROM t) SELECT 1 AS one
ALTER TABLE t RENAME COLUMN k TO j -- => error 2BP01
SELECT * FROM v -- => 1
CREATE INDEX IF NOT EXISTS u ON t (e)
CREATE INDEX u ON t (e) -- => error 42S11
ALTER TABLE ONLY t ADD UNIQUE (k, e)
ALTER TABLE IF EXISTS absent ADD UNIQUE (k)
-- Some JDKs would take these for one name, and some for two.
SELECT "ⱟ" FROM (SELECT 1 AS "Ⱟ") q -- => error 42S22
CREATE TABLE "aⰯ" ("Ⱟ" INT PRIMARY KEY, "ⱟ" INT CHECK ("ⱟ" > "Ⱟ"))
CREATE TABLE "aⱟ" (k INT)
INSERT INTO "AⰯ" SELECT 1, 2
UPDATE "aⰯ" SET "ⱟ" = "ⱟ" + "Ⱟ" WHERE "ⱟ" > 0
CREATE VIEW "Ꟍ" AS SELECT * FROM "aⰯ"
SELECT "ⱟ", "Ꟍ"."Ⱟ", (SELECT COUNT(*) FROM "aⱟ") FROM "Ꟍ" -- => 3|1|0
SELECT * FROM "ꟍ" -- => error 42S02
-- What is not supported says so.
CREATE TABLE a (tags TEXT[]) -- => error 0A000
ALTER TABLE t RENAME CONSTRAINT u TO w -- => error 0A000
MERGE INTO t USING t s ON t.k = s.k WHEN MATCHED THEN DELETE -- => error 0A000
CREATE INDEX p ON t (e) WHERE k > 0 -- => error 0A000
