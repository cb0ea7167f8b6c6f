-- From format 1 to format 2: what must change before schema/50-outcomes.sql runs.
DROP VIEW fates;
DROP VIEW readings;
DROP VIEW request_outcomes;
DROP VIEW symbols;
ALTER TABLE requests ADD COLUMN failure TEXT;
ALTER TABLE codewords ADD COLUMN payload BLOB;
ALTER TABLE nodes ADD COLUMN radio_address INTEGER;
