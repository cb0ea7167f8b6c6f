-- From format 1 to format 2: what the old rows can say about the new tables.

-- Format 1 has only a copy's first corruption, and not what the copy held before.
INSERT INTO damages (run_id, item_id, copy_id, at_us)
SELECT run_id, item_id, id, damaged_us FROM copies WHERE damaged_us NOT NULL;

INSERT INTO drops (run_id, item_id, reason)
SELECT run_id, item_id, 'not recorded' FROM copy_fates WHERE stored_us IS NULL;

-- A node's radio address was its id or, if any id of the run needed more than 16 bits, its rank.
UPDATE nodes SET radio_address = known.address
FROM (SELECT run_id, id,
             iif(max(id) OVER (PARTITION BY run_id) <= 65533, id,
                 row_number() OVER (PARTITION BY run_id ORDER BY id)) AS address
      FROM nodes) AS known
WHERE known.run_id = nodes.run_id AND known.id = nodes.id;

UPDATE nodes SET capacity = (
    SELECT CAST(coalesce(json_extract(scenario, '$.memory.bytes'), json_extract(scenario, '$.memory.items')) AS INTEGER)
    FROM runs WHERE id = run_id)
WHERE role = 'sensor';

-- These stay unknown in a run whose rows were not kept. The others are analysed again.
INSERT OR IGNORE INTO metrics (run_id, name, value)
SELECT run_id, column1, NULL
FROM sweep_runs, (VALUES ('items.reachable'), ('field.parts'), ('field.largest_part'),
                         ('items.availability'), ('nodes.availability'))
WHERE detail IN ('metrics', 'series');

INSERT OR IGNORE INTO metrics (run_id, name, value)
SELECT run_id, 'drops.not_recorded', value FROM sweep_runs JOIN metrics USING (run_id)
WHERE detail IN ('metrics', 'series') AND name = 'items.dropped' AND value > 0;
