-- For each class of nodes: how many survive, what they sensed and hold, and the energy that each used.
-- The row without a class is for all the other nodes.
WITH sensed AS (SELECT source AS id, count(*) AS items FROM items WHERE run_id = :run GROUP BY 1),
held AS (
    SELECT node AS id, count(*) AS copies FROM (
        SELECT node FROM copies WHERE run_id = :run AND lost_us IS NULL
        UNION ALL
        SELECT node FROM codewords WHERE run_id = :run AND lost_us IS NULL)
    GROUP BY 1),
used AS (SELECT node AS id, joules FROM energy WHERE run_id = :run)
SELECT class, count(*) AS nodes, sum(died_us IS NULL) AS surviving, coalesce(sum(items), 0) AS sensed,
       coalesce(sum(copies), 0) AS held, avg(joules) AS mean_joules
FROM nodes LEFT JOIN sensed USING (id) LEFT JOIN held USING (id) LEFT JOIN used USING (id)
WHERE run_id = :run AND role != 'mule' GROUP BY class ORDER BY class;
