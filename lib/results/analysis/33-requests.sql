-- How completely and how quickly requests were answered. A request that failed counts as having found
-- nothing. A run without requests gets none of these metrics.
WITH totals AS (
    SELECT count(*) AS requests, total(failure NOT NULL OR came_to_nothing) AS failed,
           total(found) / sum(available) AS share, total(reached) / sum(reachable) AS reachable_share,
           avg((SELECT max(at_us) FROM retrievals WHERE run_id = :run AND request_id = q.id) - at_us)
               / 1e6 AS latency_s
    FROM requests AS q JOIN found_requests AS f ON f.id = q.id WHERE run_id = :run)
INSERT INTO found_metrics (name, value)
SELECT column1, CASE column1 WHEN 'requests.total' THEN requests
                             WHEN 'requests.failed' THEN failed
                             WHEN 'retrieve.share' THEN share
                             WHEN 'retrieve.reachable_share' THEN reachable_share
                             WHEN 'retrieve.latency_s' THEN latency_s END
FROM totals CROSS JOIN (VALUES ('requests.total'), ('requests.failed'), ('retrieve.share'),
                               ('retrieve.reachable_share'), ('retrieve.latency_s'))
WHERE requests > 0;

-- The other requests whose collector died or went down with work left: a query that lacked readings within its reach, or a
-- mule with more journeys to make. Mules have the last ids, in the order of their entries in `collect`.
WITH entries AS (
    SELECT json_extract(value, '$.every') AS every, json_extract(value, '$.mules') AS mules,
           sum(json_extract(value, '$.mules')) OVER (ORDER BY key) AS last_mule
    FROM runs, json_each(scenario, '$.collect') WHERE runs.id = :run AND json_extract(value, '$.kind') = 'mule'),
returning_mules AS (
    SELECT id FROM entries, (SELECT id, row_number() OVER (ORDER BY id) AS place FROM nodes
                             WHERE run_id = :run AND role = 'mule')
    WHERE every NOT NULL AND place BETWEEN last_mule - mules + 1 AND last_mule)
INSERT INTO found_metrics (name, value)
SELECT 'requests.cut_short', count(*)
FROM requests AS q CROSS JOIN found_requests AS f ON f.id = q.id
CROSS JOIN nodes AS n ON n.run_id = :run AND n.id = collector
WHERE q.run_id = :run AND failure IS NULL
    AND (died_us NOT NULL
         OR EXISTS (SELECT 1 FROM outages WHERE run_id = :run AND node = collector AND down_us >= q.at_us))
    AND NOT came_to_nothing
    AND iif(kind = 'mule', collector IN returning_mules, reached < reachable)
GROUP BY 1;
