-- Compares the cases of a sweep with outages by what they store, keep, have available and give back.
-- Each figure is a mean over the seeds, and shares are percentages. It needs `detail: full`.
--   stored     the readings that were stored, of those that were sensed
--   survived   the readings that are recoverable at the end, of those that were sensed
--   available  the share of the time for which a stored reading could be had from running nodes
--   repair_s   the mean time until a reading had as many copies as before a fault, where it ever did
--   first      what the first request got, of the readings within its reach
--   last       the same for the last request
--   frames     the data frames sent for each reading
WITH asked AS (
    SELECT run_id, 100.0 * reached / reachable AS share,
           rank() OVER (PARTITION BY run_id ORDER BY at_us) = 1 AS is_first,
           rank() OVER (PARTITION BY run_id ORDER BY at_us DESC) = 1 AS is_last
    FROM request_outcomes),
requested AS (
    SELECT run_id, avg(iif(is_first, share, NULL)) AS first, avg(iif(is_last, share, NULL)) AS last
    FROM asked GROUP BY run_id),
measured AS (
    SELECT run_id,
           total(iif(name = 'items.sensed', value, 0)) AS sensed,
           total(iif(name = 'items.dropped', value, 0)) AS dropped,
           total(iif(name = 'items.recoverable', value, 0)) AS recoverable,
           max(iif(name = 'items.availability', value, NULL)) AS available,
           max(iif(name = 'repairs.mean_s', value, NULL)) AS repair_s,
           total(iif(name GLOB 'sends.*', value, 0)) AS sends
    FROM metrics GROUP BY run_id)
SELECT coalesce(replace(s.combination, 'case=', ''), json_extract(scenario, '$.storage.scheme')) AS "case",
       count(*) AS runs, round(avg(100 - 100 * dropped / sensed), 1) AS stored,
       round(avg(100 * recoverable / sensed), 1) AS survived, round(ci95(100 * recoverable / sensed), 1) AS ci95,
       round(avg(100 * available), 1) AS available, round(avg(repair_s)) AS repair_s,
       round(avg(first), 1) AS first, round(avg(last), 1) AS last, round(avg(sends / sensed), 1) AS frames
FROM runs AS r JOIN measured AS m ON m.run_id = r.id
LEFT JOIN requested AS q ON q.run_id = r.id LEFT JOIN sweep_runs AS s ON s.run_id = r.id
WHERE status = 'finished' GROUP BY 1 ORDER BY min(r.id);
