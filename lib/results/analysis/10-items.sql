-- Counts the readings by what became of them. Each is dropped (never stored), recoverable or lost.
UPDATE found_fates
SET drop_reason = coalesce((SELECT reason FROM drops WHERE run_id = :run AND item_id = found_fates.item_id),
                           iif(had_copies, 'too few fragments', 'still on its way'))
WHERE stored_us IS NULL;

WITH counted AS (
    SELECT count(*) AS sensed, count(stored_us) AS stored, count(lost_us) AS lost,
           total(fault_id NOT NULL OR cause IS 'corrupt') AS destroyed,
           total(cause = 'overwritten') AS overwritten, total(reachable) AS reachable
    FROM found_fates)
INSERT INTO found_metrics (name, value)
SELECT column1, CASE column1 WHEN 'items.sensed' THEN sensed
                             WHEN 'items.dropped' THEN sensed - stored
                             WHEN 'items.recoverable' THEN stored - lost
                             WHEN 'items.reachable' THEN reachable
                             WHEN 'items.lost' THEN lost
                             WHEN 'items.destroyed' THEN destroyed
                             WHEN 'items.overwritten' THEN overwritten END
FROM counted CROSS JOIN (VALUES ('items.sensed'), ('items.dropped'), ('items.recoverable'),
                                ('items.reachable'), ('items.lost'), ('items.destroyed'),
                                ('items.overwritten'));

INSERT INTO found_metrics (name, value)
SELECT 'drops.' || replace(drop_reason, ' ', '_'), count(*)
FROM found_fates WHERE stored_us IS NULL GROUP BY 1;

INSERT INTO found_losses (fault_id, items)
SELECT fault_id, count(*) FROM found_fates WHERE fault_id IS NOT NULL GROUP BY fault_id;

INSERT INTO found_metrics (name, value)
SELECT 'items.retrieved', count(DISTINCT item_id) FROM retrievals WHERE run_id = :run AND intact
UNION ALL
SELECT 'items.corrupt', count(DISTINCT item_id) FROM retrievals WHERE run_id = :run AND NOT intact
UNION ALL
SELECT 'copies.damaged', count(DISTINCT id) FROM found_wrong_copies WHERE item_id NOT NULL;
