-- The state of each node of the run :run at the last commit, for `ps` and `watch`. A pid is shown
-- only while the run is going (:live) and the node is running, since another process may reuse it
-- later. snapshot.c puts `WITH traits(id, class, capacity, down_us) AS (...),` in front.
held AS (
    SELECT node, count(*) AS copies, sum(bytes) AS bytes FROM copies
    WHERE run_id = :run AND lost_us IS NULL GROUP BY node),
moved AS (SELECT node, max(at_us), to_x, to_y, to_z FROM moves WHERE run_id = :run GROUP BY node),
memory AS (SELECT json_extract(scenario, '$.memory.items') IS NULL AS in_bytes FROM runs WHERE id = :run LIMIT 1)
SELECT n.id, iif(:live AND died_us IS NULL AND down_us IS NULL, pid, NULL) AS pid,
       coalesce(cause, CASE WHEN down_us NOT NULL THEN 'down' WHEN :live THEN 'alive' ELSE 'survived' END) AS state,
       role, coalesce(to_x, x) AS x, coalesce(to_y, y) AS y, coalesce(to_z, z) AS z,
       coalesce(copies, 0) AS copies, coalesce(held.bytes, 0) AS bytes,
       iif(role = 'sensor', round(100.0 * coalesce(iif(in_bytes, held.bytes, copies), 0) / traits.capacity, 1),
           NULL) AS used_percent,
       died_us, label, traits.class
FROM memory, traits CROSS JOIN nodes AS n ON n.run_id = :run AND n.id = traits.id
LEFT JOIN held ON held.node = n.id LEFT JOIN moved ON moved.node = n.id
ORDER BY n.id;
