-- Over time, the readings that are available, unavailable for now, and lost, and the nodes that run.
-- A reading is unavailable while it cannot be rebuilt without the flash of a node that is down.
-- `missing` counts all the other readings that were sensed: lost, dropped, or still on their way.
SELECT time_s, recoverable - unavailable AS available, unavailable, recoverable,
       sensed - recoverable AS missing, running_nodes
FROM (SELECT at_us / 1e6 AS time_s,
             max(iif(name = 'items.sensed', value, NULL)) AS sensed,
             max(iif(name = 'items.recoverable', value, NULL)) AS recoverable,
             max(iif(name = 'items.unavailable', value, 0)) AS unavailable,
             max(iif(name = 'nodes.alive', value, NULL)) AS running_nodes
      FROM series WHERE run_id = :run GROUP BY at_us)
ORDER BY time_s;
