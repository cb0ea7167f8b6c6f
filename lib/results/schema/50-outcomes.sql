-- What became of the readings and the requests. The migration from format 1 runs this script too.

-- Each corruption of a copy, with the checksum that the copy had until then.
CREATE TABLE damages (
    run_id INTEGER NOT NULL,
    item_id INTEGER NOT NULL,
    copy_id INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    checksum_before INTEGER
);

-- Where and why a reading was given up before it was stored.
CREATE TABLE drops (
    run_id INTEGER NOT NULL,
    item_id INTEGER NOT NULL,
    node INTEGER,
    at_us INTEGER,
    reason TEXT NOT NULL,
    PRIMARY KEY (run_id, item_id)
) WITHOUT ROWID;

-- The times for which a node was off, other than after its final death. `up_us` is NULL until it
-- starts again.
CREATE TABLE outages (
    run_id INTEGER NOT NULL,
    node INTEGER NOT NULL,
    down_us INTEGER NOT NULL,
    up_us INTEGER,
    cause TEXT NOT NULL,
    fault_id INTEGER,
    PRIMARY KEY (run_id, node, down_us)
) WITHOUT ROWID;

-- From this time on, the node is in this connected part of the field. Without a row it is in part 1.
CREATE TABLE parts (
    run_id INTEGER NOT NULL,
    node INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    part INTEGER NOT NULL,
    PRIMARY KEY (run_id, node, at_us)
) WITHOUT ROWID;

-- The analysis writes the next two tables when a run ends. Users read them through the views below.
CREATE TABLE item_fates (
    run_id INTEGER NOT NULL,
    item_id INTEGER NOT NULL,
    stored_us INTEGER,
    lost_us INTEGER,
    cause TEXT,
    fault_id INTEGER,
    drop_reason TEXT,
    reachable INTEGER NOT NULL,
    PRIMARY KEY (run_id, item_id)
) WITHOUT ROWID;

CREATE TABLE request_scores (
    run_id INTEGER NOT NULL,
    request_id INTEGER NOT NULL,
    available INTEGER NOT NULL,
    found INTEGER NOT NULL,
    reachable INTEGER NOT NULL,
    reached INTEGER NOT NULL,
    held INTEGER NOT NULL,
    arrived INTEGER NOT NULL,
    arrived_us INTEGER,
    failure TEXT,
    PRIMARY KEY (run_id, request_id)
) WITHOUT ROWID;

-- Which reading each coefficient of a generation stands for.
CREATE VIEW symbols AS
SELECT o.run_id, o.subject AS item_id, i.app, o.at_us AS generation_us, o.value AS place
FROM observations AS o JOIN items AS i ON i.run_id = o.run_id AND i.id = o.subject
WHERE o.name GLOB '*.symbol' AND EXISTS (SELECT 1 FROM codewords WHERE run_id = o.run_id);

-- When each reading was first recoverable, and when and why it stopped being so.
CREATE VIEW fates AS
SELECT f.run_id, item_id, app, source, created_us, stored_us, lost_us, cause, fault_id, drop_reason,
       reachable
FROM item_fates AS f JOIN items AS i ON i.run_id = f.run_id AND i.id = f.item_id
UNION ALL
SELECT run_id, item_id, app, source, created_us, stored_us, lost_us, cause, fault_id,
       iif(stored_us IS NULL,
           coalesce((SELECT reason FROM drops WHERE run_id = c.run_id AND item_id = c.item_id),
                    'still on its way'), NULL),
       NULL
FROM copy_fates AS c
WHERE run_id IN (SELECT id FROM runs WHERE NOT EXISTS (SELECT 1 FROM item_fates WHERE run_id = runs.id));

-- How each request fared. `available` counts the readings that it selected and that the network could
-- give when it was made, and `found` those of them that came back intact. `reachable` and `reached`
-- are the same, within the collector's part of the field. Its cost is every frame of retrieval until
-- the next request, so it is exact when requests do not overlap.
CREATE VIEW request_outcomes AS
SELECT q.run_id, q.id, q.kind, q.collector, q.at_us, q.app, q.key,
       coalesce(s.available,
                (SELECT count(*) FROM copy_fates AS f
                 JOIN items AS i ON i.run_id = f.run_id AND i.id = f.item_id
                 WHERE f.run_id = q.run_id AND i.created_us >= q.since_us AND i.created_us < q.until_us
                   AND i.app = coalesce(q.app, i.app) AND i.key = coalesce(q.key, i.key)
                   AND stored_us <= q.at_us AND coalesce(lost_us > q.at_us, 1))) AS available,
       1.0 * coalesce(s.found, (SELECT count(DISTINCT item_id) FROM retrievals
                                WHERE run_id = q.run_id AND request_id = q.id AND intact)) AS found,
       (SELECT min(at_us) FROM retrievals WHERE run_id = q.run_id AND request_id = q.id) AS first_us,
       (SELECT max(at_us) FROM retrievals WHERE run_id = q.run_id AND request_id = q.id) AS last_us,
       iif(q.failure IS NULL,
           coalesce(later.sends_before,
                    (SELECT value FROM metrics WHERE run_id = q.run_id AND name = 'sends.retrieve'))
               - q.sends_before, 0) AS sends,
       iif(q.failure IS NULL,
           coalesce(later.receives_before,
                    (SELECT value FROM metrics WHERE run_id = q.run_id AND name = 'receives.retrieve'))
               - q.receives_before, 0) AS receives,
       s.reachable, s.reached, coalesce(s.failure, q.failure) AS failure
FROM requests AS q LEFT JOIN request_scores AS s ON s.run_id = q.run_id AND s.request_id = q.id
LEFT JOIN requests AS later ON later.run_id = q.run_id AND later.id = (
    -- Without the + signs, SQLite would search the index by time alone.
    SELECT id FROM requests WHERE run_id = q.run_id AND failure IS NULL AND (at_us, id) > (+q.at_us, +q.id)
    ORDER BY at_us, id LIMIT 1)
ORDER BY q.run_id, q.at_us, q.id;

-- The readings that came from the user's own file of measurements, each as its line of CSV, and
-- whether it was retrieved or is still recoverable. Outside a condition, each miss of IN would search
-- all the retrievals for a NULL.
CREATE VIEW readings AS
SELECT i.run_id, i.id AS item_id, i.app, i.source, i.created_us,
       rtrim(CAST(i.data AS TEXT), ' ') AS line,
       iif((i.run_id, i.id) IN (SELECT run_id, item_id FROM retrievals WHERE intact), 1, 0) AS retrieved,
       coalesce((SELECT stored_us NOT NULL AND lost_us IS NULL FROM item_fates
                 WHERE run_id = i.run_id AND item_id = i.id),
                (SELECT stored_us NOT NULL AND lost_us IS NULL FROM copy_fates
                 WHERE run_id = i.run_id AND item_id = i.id)) AS survives
FROM items AS i JOIN headers AS h ON h.run_id = i.run_id AND h.app = i.app;
