-- The share of the time for which the sensors ran, from each one's first start until the run ends or
-- it leaves the field.
WITH spans AS (
    SELECT n.id, iif(n.cause = 'left', died_us, now_us) AS end_us, coalesce(died_us, now_us) AS alive_until_us
    FROM runs AS r JOIN nodes AS n ON n.run_id = r.id WHERE r.id = :run AND role = 'sensor'),
times AS (
    SELECT end_us, alive_until_us,
           total(coalesce(up_us, alive_until_us) - down_us) AS off_us,
           total(iif(o.cause = 'not started', coalesce(up_us, end_us), 0)) AS unborn_us
    FROM spans AS s LEFT JOIN outages AS o ON o.run_id = :run AND o.node = s.id GROUP BY s.id)
INSERT INTO found_metrics (name, value)
SELECT 'nodes.availability', total(alive_until_us - off_us) / total(end_us - unborn_us) FROM times;

-- A run without outages gets none of these.
INSERT INTO found_metrics (name, value)
SELECT * FROM (
    SELECT 'items.unavailable', total(change) FROM found_unavailable
    UNION ALL
    SELECT 'nodes.down', count(*) FROM outages AS o JOIN nodes AS n ON n.run_id = :run AND n.id = o.node
    WHERE o.run_id = :run AND up_us IS NULL AND died_us IS NULL AND o.cause != 'not started')
WHERE EXISTS (SELECT 1 FROM outages WHERE run_id = :run);

-- The bytes written to flash for each byte sensed.
INSERT INTO found_metrics (name, value)
SELECT 'flash.amplification', value / (SELECT total(length(data)) FROM items WHERE run_id = :run)
FROM metrics WHERE run_id = :run AND name = 'flash.bytes';
