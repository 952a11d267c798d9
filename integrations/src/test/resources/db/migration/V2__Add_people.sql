-- A semicolon in a comment; and one in text.
INSERT INTO person (name) VALUES ('first; person');
ALTER TABLE person ALTER COLUMN name TYPE TEXT, ADD COLUMN IF NOT EXISTS token UUID;
INSERT INTO person (name) VALUES (CASE WHEN TRUE THEN 'second' END);
