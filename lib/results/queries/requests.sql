-- For each request for data: the readings available, those found, the delay, and the cost in frames.
-- `reachable` counts the available readings in the collector's own part of the field.
-- `sends` and `receives` count every retrieval frame until the next request.
-- `complete` is a reliable query's own verdict: 1 if it knew of nothing missing, 0 if it gave up, NULL if it never ended.
DROP TABLE IF EXISTS temp.verdicts;
CREATE TEMP TABLE verdicts (id INTEGER PRIMARY KEY, complete);
INSERT OR IGNORE INTO verdicts (id, complete)
SELECT subject, value FROM observations WHERE run_id = :run AND name = 'query.complete';

SELECT at_us / 1e6 AS time_s, kind, collector, app, key, available, CAST(found AS INTEGER) AS found,
       found / available AS share, (first_us - at_us) / 1e6 AS first_s, (last_us - at_us) / 1e6 AS last_s,
       sends, receives, reachable, 1.0 * reached / reachable AS reachable_share, failure,
       (SELECT complete FROM verdicts WHERE id = request_outcomes.id) AS complete
FROM request_outcomes WHERE run_id = :run ORDER BY at_us, id;
