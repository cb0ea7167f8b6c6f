-- For each scheme and MAC: the readings stored, and those that the query brought back of all within its reach,
-- in per cent. With a ZigBee tree, only the readings of devices that had joined it count as to be stored.
-- A run whose collector died, or had nothing within reach, says nothing about retrieval.
-- With path loss, CSMA must reach 95 %, and ContikiMAC's figures are only reported.
WITH each_run AS (
    SELECT json_extract(scenario, '$.storage.scheme') AS scheme, json_extract(scenario, '$.radio.mac') AS mac,
           status = 'finished' AS finished, json_extract(scenario, '$.radio.model') = 'path-loss' AS path_loss,
           (SELECT 100.0 * count(stored_us) / count(*) FROM fates
            WHERE run_id = r.id AND (NOT declares(json_extract(scenario, '$.storage.scheme'), 'zigbee-tree')
                OR source IN (SELECT node FROM observations
                              WHERE run_id = r.id AND name = 'ztree.joined' AND at_us <= created_us))) AS stored,
           (SELECT 100 * value FROM metrics WHERE run_id = r.id AND name = 'retrieve.reachable_share') AS retrieved,
           (SELECT value FROM metrics WHERE run_id = r.id AND name = 'requests.complete') AS complete
    FROM runs AS r)
SELECT scheme, mac, count(*) AS runs, round(avg(stored), 2) AS stored, count(retrieved) AS queries,
       round(avg(retrieved), 2) AS retrieved, round(min(retrieved), 2) AS worst,
       count(complete * retrieved) AS complete,
       CASE WHEN NOT min(finished) THEN 'MISSED'
            WHEN path_loss AND mac <> 'csma' THEN 'reported'
            WHEN min(avg(stored), avg(retrieved)) >= iif(mac = 'csma' AND path_loss IS NOT 1, 99, 95)
                 AND min(retrieved) >= 90 THEN 'ok'
            ELSE 'MISSED' END AS verdict
FROM each_run GROUP BY mac, scheme ORDER BY mac DESC, scheme;
