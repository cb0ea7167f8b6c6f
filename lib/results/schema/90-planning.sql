-- What SQLite needs to plan queries well. The migration from format 1 runs this script too.

-- Without these, a query about one run of a sweep would read the rows of all.
CREATE INDEX observations_by_run ON observations (run_id);
CREATE INDEX damages_by_run ON damages (run_id);

-- For the view request_outcomes, which looks up the next request that was sent.
CREATE INDEX requests_by_time ON requests (run_id, at_us, id) WHERE failure IS NULL;

-- Few copies are lost to faults, so this costs little. Indexes by node and by source would make a run
-- a quarter slower, and its file a quarter larger.
CREATE INDEX copies_by_fault ON copies (run_id, fault_id) WHERE fault_id IS NOT NULL;

-- Every key begins with run_id, which people leave out of a join when a file has one run. SQLite can
-- still use the key, by trying each run in turn, but only if its statistics say that runs are few.
-- These are fixed, and not measured by ANALYZE. So they cost no time, they are there during a run and
-- after any merge, and one query has one plan in every file.
--
-- Each gives the rows of a table, and then how many of them share the first column of the key, the
-- first two, and so on. Two things keep the figures from being realistic:
-- - Every part of a key matches 100,000 rows at least. With fewer, SQLite would step through them to
--   answer an IN, and 3.34 then gives wrong rows if run_id was left out.
-- - All tables are of one size. To look up the rows of a larger one in a smaller, SQLite would first
--   build a Bloom filter, for which a query about one run reads the rows of all.
--
-- To analyse sqlite_master creates sqlite_stat1, and then reads it.
ANALYZE sqlite_master;
DELETE FROM sqlite_stat1;
INSERT INTO sqlite_stat1 (tbl, idx, stat) VALUES
    ('runs', NULL, '4'),
    ('metrics', 'metrics', '4000000 1000000 1'),
    ('series', 'series', '4000000 1000000 100000 1'),
    ('nodes', 'nodes', '4000000 1000000 1'),
    ('energy', 'energy', '4000000 1000000 1'),
    ('links', 'links', '4000000 1000000 100000 1'),
    ('legs', 'legs', '4000000 1000000 100000 1'),
    ('parts', 'parts', '4000000 1000000 100000 1'),
    ('outages', 'outages', '4000000 1000000 100000 1'),
    ('faults', 'faults', '4000000 1000000 1'),
    ('interventions', 'interventions', '4000000 1000000 1'),
    ('items', 'items', '4000000 1000000 1'),
    ('item_fates', 'item_fates', '4000000 1000000 1'),
    ('symbol_fates', 'symbol_fates', '4000000 1000000 1'),
    ('drops', 'drops', '4000000 1000000 1'),
    ('copies', 'copies', '4000000 1000000 100000 1'),
    ('copies', 'copies_by_fault', '4000000 1000000 100000'),
    ('codewords', 'sqlite_autoindex_codewords_1', '4000000 1000000 1'),
    ('requests', 'requests', '4000000 1000000 1'),
    ('requests', 'requests_by_time', '4000000 1000000 100000 1'),
    ('request_scores', 'request_scores', '4000000 1000000 1'),
    ('retrievals', 'retrievals_by_request', '4000000 1000000 100000 1'),
    ('observations', 'observations_by_run', '4000000 1000000'),
    ('damages', 'damages_by_run', '4000000 1000000');
ANALYZE sqlite_master;
