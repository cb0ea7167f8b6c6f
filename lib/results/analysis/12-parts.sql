-- The connected parts of the field's running nodes at the end, and the size of the largest.
WITH living AS (
    SELECT coalesce((SELECT part FROM parts WHERE run_id = :run AND node = n.id
                     ORDER BY at_us DESC LIMIT 1), 1) AS part
    FROM nodes AS n WHERE run_id = :run AND died_us IS NULL AND role != 'mule'
        AND NOT EXISTS (SELECT 1 FROM outages WHERE run_id = :run AND node = n.id AND up_us IS NULL))
INSERT INTO found_metrics (name, value)
SELECT 'field.parts', count(DISTINCT part) FROM living
UNION ALL
SELECT 'field.largest_part', total(part = 1) FROM living;
