-- Counts of items over time, at the instants that the broker sampled. A sample at time t includes
-- what happened before t, and the faults at t.
DROP TABLE IF EXISTS temp.found_samples;
CREATE TEMP TABLE found_samples AS
WITH sampling AS (SELECT sample_us AS step_us, now_us AS now FROM runs WHERE id = :run),
changes(step, sensed, dropped, recoverable, unavailable) AS (
    SELECT created_us / step_us + 1, count(*), count(*) - count(stored_us), 0, 0
    FROM found_fates, sampling GROUP BY 1
    UNION ALL
    SELECT (stored_us - stored_by_fault) / step_us + 1, 0, 0, count(*), 0
    FROM found_fates, sampling WHERE stored_us IS NOT NULL GROUP BY 1
    UNION ALL
    SELECT (lost_us - (fault_id IS NOT NULL)) / step_us + 1, 0, 0, -count(*), 0
    FROM found_fates, sampling WHERE lost_us IS NOT NULL GROUP BY 1
    UNION ALL
    SELECT (lost_us - (fault_id IS NOT NULL)) / step_us + 1, 0, 0, -count(*), 0
    FROM found_gaps, sampling GROUP BY 1
    UNION ALL
    SELECT (back_us - back_by_fault) / step_us + 1, 0, 0, count(*), 0 FROM found_gaps, sampling GROUP BY 1
    UNION ALL
    SELECT step, 0, 0, 0, change FROM found_unavailable),
moments(at_us, sampled, sensed, dropped, recoverable, unavailable) AS (
    SELECT min(step * step_us, now), 0, sensed, dropped, recoverable, unavailable
    FROM changes, sampling
    UNION ALL
    SELECT at_us, 1, 0, 0, 0, 0 FROM series WHERE run_id = :run AND name = 'nodes.alive')
SELECT * FROM (
    SELECT at_us, sampled, sum(sensed) OVER so_far AS sensed, sum(dropped) OVER so_far AS dropped,
           sum(recoverable) OVER so_far AS recoverable, sum(unavailable) OVER so_far AS unavailable
    FROM moments WINDOW so_far AS (ORDER BY at_us))
WHERE sampled;

INSERT INTO found_series (name, at_us, value)
          SELECT 'items.sensed', at_us, sensed FROM found_samples
UNION ALL SELECT 'items.dropped', at_us, dropped FROM found_samples
UNION ALL SELECT 'items.recoverable', at_us, recoverable FROM found_samples
UNION ALL SELECT 'items.unavailable', at_us, unavailable FROM found_samples
          WHERE EXISTS (SELECT 1 FROM outages WHERE run_id = :run);
