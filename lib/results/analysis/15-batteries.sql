-- When the first sensor's battery ran out, and when half of the sensors' had. NULL until then.
WITH empty(died_us, place) AS (
    SELECT min(died_us), row_number() OVER (ORDER BY min(died_us))
    FROM (SELECT id, died_us FROM nodes WHERE run_id = :run AND cause = 'battery'
          UNION ALL
          SELECT node, down_us FROM outages WHERE run_id = :run AND cause = 'battery') -- it was revived
    GROUP BY id),
sensors(count) AS (SELECT count(*) FROM nodes WHERE run_id = :run AND role = 'sensor')
INSERT INTO found_metrics (name, value) VALUES
    ('energy.first_death_s', (SELECT died_us / 1e6 FROM empty WHERE place = 1)),
    ('energy.half_dead_s',
     (SELECT died_us / 1e6 FROM empty, sensors WHERE place = (count + 1) / 2));
