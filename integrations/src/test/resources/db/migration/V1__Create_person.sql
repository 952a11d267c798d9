CREATE SEQUENCE person_ids;
CREATE TABLE person (
  id BIGINT PRIMARY KEY DEFAULT nextval('person_ids'::regclass),
  name VARCHAR(20) NOT NULL
);
