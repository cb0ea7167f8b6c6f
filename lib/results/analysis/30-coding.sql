-- A fragment is useless without its number, which takes ceil(log2 m) bits more.
WITH RECURSIVE tag(bits) AS (
    SELECT 0 FROM runs WHERE id = :run AND json_extract(scenario, '$.storage.coding') IS NOT NULL
    UNION ALL
    SELECT bits + 1 FROM tag, runs
    WHERE id = :run AND 1 << bits < json_extract(scenario, '$.storage.coding.m'))
INSERT INTO found_metrics
SELECT 'memory.tagged_bytes', (
    SELECT total(bytes) + count(fragment) * bits / 8.0
    FROM copies AS c JOIN nodes AS n ON n.run_id = :run AND n.id = c.node
    WHERE c.run_id = :run AND lost_us IS NULL AND role = 'sensor')
FROM tag ORDER BY bits DESC LIMIT 1;
