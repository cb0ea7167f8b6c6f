-- For a bomb on each node in turn, the share of all stored items that would survive it.
-- A coded item needs n distinct fragments.
-- :side = 30  The side of the square, in metres, edges included.
-- :at = null  The time in seconds; null is the end of the run.
WITH run AS MATERIALIZED (
    SELECT coalesce(:at * 1e6, now_us) AS at_us,
           coalesce(json_extract(scenario, '$.storage.coding.n'), 1) AS needed
    FROM runs WHERE id = :run),
held AS MATERIALIZED (
    SELECT item_id, node, fragment FROM run, copies
    WHERE run_id = :run AND stored_us <= at_us AND (lost_us IS NULL OR lost_us > at_us)),
-- A piece is one fragment of an item, or its whole, with all the copies of that.
pieces AS MATERIALIZED (
    SELECT item_id, fragment, count(*) AS copies, iif(fragment IS NULL, needed, 1) AS worth
    FROM run, held GROUP BY item_id, fragment),
stored AS MATERIALIZED (
    SELECT item_id, sum(worth) - needed AS spare FROM run, pieces GROUP BY item_id HAVING spare >= 0),
blasts AS MATERIALIZED (
    SELECT a.id AS centre, b.id AS node FROM nodes AS a, nodes AS b
    WHERE a.run_id = :run AND b.run_id = :run
      AND max(abs(a.x - b.x), abs(a.y - b.y)) <= :side / 2.0),
hits AS (
    SELECT centre, item_id, fragment, count(*) AS copies
    FROM blasts JOIN held USING (node) GROUP BY centre, item_id, fragment),
ruined AS (
    SELECT centre FROM hits AS h
    JOIN pieces AS p ON p.item_id = h.item_id AND p.fragment IS h.fragment AND p.copies = h.copies
    JOIN stored AS s ON s.item_id = h.item_id
    GROUP BY centre, h.item_id HAVING sum(worth) > spare),
losses AS (SELECT centre AS id, count(*) AS lost FROM ruined GROUP BY centre)
SELECT id AS node, x, y, coalesce(lost, 0) AS items_lost,
       1 - 1.0 * coalesce(lost, 0) / (SELECT count(*) FROM stored) AS survival
FROM nodes LEFT JOIN losses USING (id) WHERE run_id = :run ORDER BY id;
