-- How full the sensors' memories are, by their distance in hops from the root.
-- The root is the sink, or else the node with the lowest id. `hops` is the shortest path from it
-- over the links at the start of the run. `fill` is the share of the living sensors' memory that
-- is in use.
-- :at = null  The time in seconds. null means the end of the run.
WITH run AS (
    SELECT coalesce(:at * 1e6, now_us) AS at_us, json_extract(scenario, '$.memory.bytes') NOT NULL AS in_bytes
    FROM runs WHERE id = :run LIMIT 1),
root AS (SELECT id FROM nodes WHERE run_id = :run ORDER BY role != 'sink', id LIMIT 1),
held AS (
    SELECT node, count(*) AS copies, sum(c.bytes) AS bytes FROM run, copies AS c
    WHERE run_id = :run AND stored_us <= at_us AND (lost_us IS NULL OR lost_us > at_us)
    GROUP BY node)
SELECT hops, count(*) AS nodes, coalesce(sum(copies), 0) AS copies,
       iif(in_bytes, total(held.bytes), total(copies)) / sum(capacity) AS fill
FROM run CROSS JOIN hops_from(:run, (SELECT id FROM root)) AS distances
CROSS JOIN nodes AS n ON n.run_id = :run AND n.id = distances.node
LEFT JOIN held USING (node)
WHERE role = 'sensor' AND (died_us IS NULL OR died_us > at_us)
GROUP BY hops ORDER BY hops;
