-- A row for each run, with the columns that a figure's `when` and `set` may use: those of `runs`,
-- and the ones added here.
-- The `bomb_` columns describe the bomb that figures study. It is the largest of the run's bombs that
-- destroyed a copy, and the earliest of those that are as large. `bomb_radius` is NULL unless it is
-- round, and `bomb_side` is then that of the square around it. If the run has no such bomb, a square
-- one falls at its end, with a side of storage.blast or else a quarter of the field's longer side.
CREATE TEMP VIEW scope AS
SELECT r.*, json_extract(scenario, '$.storage.scheme') AS scheme,
       EXISTS (SELECT * FROM items WHERE run_id = r.id) AS has_items,
       EXISTS (SELECT * FROM copies WHERE run_id = r.id) AS has_copies,
       declares(json_extract(scenario, '$.storage.scheme'), 'codewords')
           OR EXISTS (SELECT 1 FROM codewords WHERE run_id = r.id) AS has_codewords,
       (SELECT count(*) FROM faults WHERE run_id = r.id AND cause = 'bomb' AND copies_lost > 0) AS bombs,
       bomb.at_us / 1e6 AS bomb_at, bomb.radius AS bomb_radius,
       coalesce(bomb.side, 2 * bomb.radius, json_extract(scenario, '$.storage.blast'),
                ceil(max(field_width, field_height) / 4)) AS bomb_side
FROM runs AS r LEFT JOIN faults AS bomb ON bomb.run_id = r.id AND bomb.id = (
    SELECT id FROM faults WHERE run_id = r.id AND cause = 'bomb' AND copies_lost > 0
    ORDER BY coalesce(side * side, 3.14159265 * radius * radius) DESC, id LIMIT 1);
