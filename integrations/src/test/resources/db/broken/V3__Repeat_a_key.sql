CREATE TABLE half (id INT);
INSERT INTO person (id, name) VALUES (1, 'again');
