-- Compares the cases of a sweep with a bomb by survival, memory, frames, energy, battery life and retrieval.
-- Each figure is a mean over the seeds, and shares are percentages of the readings that were
-- sensed. `worst`, `memory` and `fullest` are taken just before the largest bomb that destroyed a copy,
-- or else killed a node, square or round. They and `days` need a sweep with `detail: full`.
--   survived  the readings that are recoverable at the end
--   worst     the readings that would survive that bomb at its worst position
--   memory    the bytes that sensors hold for each byte sensed
--   fullest   the most bytes that one sensor holds
--   frames    the data frames sent for each reading
--   days      how long the busiest sensor's battery would last, at its mean power in this run
--   assumes   the currents behind `joules` and `days`
-- :battery_j = 27000  The energy in a battery, in joules. The default is about that of two AA cells.
DROP TABLE IF EXISTS temp.compared;
CREATE TEMP TABLE compared AS
SELECT r.id, coalesce(s.combination, json_extract(scenario, '$.storage.scheme')) AS name,
       now_us, coalesce(f.at_us, now_us) AS at_us, f.side, f.radius,
       (SELECT value FROM metrics WHERE run_id = r.id AND name = 'items.sensed') AS sensed,
       (SELECT nullif(count(*), 0) FROM items
        WHERE run_id = r.id AND created_us < coalesce(f.at_us, now_us)) AS sensed_before
FROM runs AS r LEFT JOIN sweep_runs AS s ON s.run_id = r.id
LEFT JOIN faults AS f ON f.run_id = r.id
    AND f.id = (SELECT id FROM faults WHERE run_id = r.id AND cause = 'bomb'
                ORDER BY copies_lost > 0 DESC, nodes > 0 DESC,
                         coalesce(side * side, 3.14159265 * radius * radius) DESC, id LIMIT 1)
WHERE status = 'finished';

DROP TABLE IF EXISTS temp.loads;
CREATE TEMP TABLE loads (run_id INTEGER, node INTEGER, bytes INTEGER, PRIMARY KEY (run_id, node));
INSERT INTO loads (run_id, node, bytes)
SELECT run_id, node, sum(bytes) FROM (
    SELECT run_id, node, bytes FROM compared CROSS JOIN copies ON run_id = compared.id
    WHERE stored_us < at_us AND (lost_us IS NULL OR lost_us >= at_us)
    UNION ALL
    SELECT run_id, node, bytes FROM compared CROSS JOIN codewords ON run_id = compared.id
    WHERE stored_us < at_us AND (lost_us IS NULL OR lost_us >= at_us)) AS held
GROUP BY run_id, node
HAVING (SELECT role FROM nodes WHERE run_id = held.run_id AND id = held.node) = 'sensor';

WITH figures AS (
    SELECT id, name,
        100.0 * (SELECT value FROM metrics WHERE run_id = run.id AND name = 'items.recoverable')
            / sensed AS survived,
        iif(coalesce(side, radius) IS NULL, NULL,
            100.0 * (SELECT items - items_lost
                     FROM blasts(run.id, run.side, at_us / 1e6, 0, run.radius))
                / sensed_before) AS worst,
        (SELECT max(bytes) FROM loads WHERE run_id = run.id) AS fullest,
        (SELECT total(bytes) FROM loads WHERE run_id = run.id)
            / (SELECT sum(length(data)) FROM items WHERE run_id = run.id AND created_us < at_us)
            AS memory,
        (SELECT total(value) FROM metrics WHERE run_id = run.id AND name GLOB 'sends.*')
            / sensed AS frames,
        (SELECT value FROM metrics WHERE run_id = run.id AND name = 'energy.joules') AS joules,
        (SELECT :battery_j / max(joules * 1e6 / coalesce(died_us, now_us)) / 86400
         FROM energy AS e JOIN nodes AS n ON n.run_id = run.id AND n.id = e.node
         WHERE e.run_id = run.id AND role = 'sensor') AS days,
        100.0 * (SELECT value FROM metrics WHERE run_id = run.id AND name = 'items.retrieved')
            / sensed AS retrieved
    FROM compared AS run LIMIT -1)
SELECT iif(name GLOB 'case=*', substr(name, 6), name) AS "case", count(*) AS runs,
       round(avg(survived), 1) AS survived, round(ci95(survived), 1) AS ci95,
       round(avg(worst), 1) AS worst, round(avg(memory), 2) AS memory, round(avg(fullest)) AS fullest,
       round(avg(frames), 1) AS frames, round(avg(joules)) AS joules, round(avg(days)) AS days,
       round(avg(retrieved), 1) AS retrieved,
       min((SELECT assumes FROM energy_assumptions WHERE run_id = figures.id)) AS assumes
FROM figures GROUP BY name ORDER BY min(id);
