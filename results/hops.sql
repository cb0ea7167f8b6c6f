-- How far the k-th copy of an item lies from its source.
-- `hops` is the shortest way over the links that the field began with, `walked` is the way that
-- the copy took, and `metres` is the straight line. All are means.
DROP TABLE IF EXISTS temp.reached;
CREATE TEMP TABLE reached (source, node, hops, PRIMARY KEY (source, node)) WITHOUT ROWID;

-- No copy lies farther from its source than the longest walk from there.
INSERT INTO reached
WITH RECURSIVE reach(source, node, hops, longest) AS (
    SELECT source, source, 0, max(hops)
    FROM copies AS c JOIN items AS i ON i.run_id = c.run_id AND i.id = c.item_id
    WHERE c.run_id = :run GROUP BY source
    UNION
    SELECT source, receiver, hops + 1, longest
    FROM reach JOIN links ON run_id = :run AND sender = node WHERE hops < longest)
SELECT source, node, min(hops) FROM reach GROUP BY source, node;

SELECT ordinal AS copy, count(*) AS copies, avg(c.hops) AS walked,
       avg(hypot(hypot(a.x - b.x, a.y - b.y), a.z - b.z)) AS metres, avg(r.hops) AS hops
FROM copies AS c
JOIN items AS i ON i.run_id = :run AND i.id = c.item_id
JOIN nodes AS a ON a.run_id = :run AND a.id = i.source
JOIN nodes AS b ON b.run_id = :run AND b.id = c.node
LEFT JOIN reached AS r ON r.source = i.source AND r.node = c.node
WHERE c.run_id = :run GROUP BY ordinal ORDER BY ordinal;
