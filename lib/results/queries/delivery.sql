-- With path loss: the share of frames that links deliver, by their length, beside the closed form.
-- It takes in every pair of nodes at time 0, or in a large field those of evenly chosen senders.
--   pairs       the directed pairs at about this distance
--   delivery    the mean share of their frames that arrive on a quiet channel
--   good        the share of them whose mean SNR is above -0.09 dB, which without fading delivers over 90 %
--   model       the closed form of `delivery`, and `model_good` that of `good`. They leave out walls and classes.
-- :bins = 24  The number of distances, up to where hardly a frame arrives.
CREATE TEMP TABLE IF NOT EXISTS law (
    power, exponent, reference, noise, shadowing, fading, unlost, width, stride);
DELETE FROM law;
INSERT INTO law
SELECT power, exponent, reference, noise, shadowing, fading, unlost,
       model('link', 'range', 'distance', 1, 'power_dbm', power, 'exponent', exponent,
             'reference_loss_db', max(reference - 3 - 2 * hypot(shadowing, fading), -200), 'noise_dbm', noise) / :bins,
       1 + nodes * nodes / 2000000
FROM (SELECT json_extract(radio, '$.power_dbm') AS power, json_extract(radio, '$.exponent') AS exponent,
             json_extract(radio, '$.reference_loss_db') AS reference, json_extract(radio, '$.noise_dbm') AS noise,
             hypot(json_extract(radio, '$.shadowing_db'),
                   hypot(json_extract(radio, '$.power_offset_db'), json_extract(radio, '$.noise_offset_db'))) AS shadowing,
             json_extract(radio, '$.fading_db') AS fading,
             (1 - json_extract(radio, '$.loss')) * coalesce(json_extract(radio, '$.success_tx'), 1) AS unlost,
             (SELECT count(*) FROM nodes WHERE run_id = :run) AS nodes
      FROM (SELECT json_extract(scenario, '$.radio') AS radio FROM runs WHERE id = :run)
      WHERE json_extract(radio, '$.model') = 'path-loss' AND json_extract(radio, '$.path') IS NULL);

WITH deployed AS (
    SELECT id, x, y, z, row_number() OVER (ORDER BY id) AS place FROM nodes WHERE run_id = :run AND role != 'mule'),
pairs AS (
    SELECT a.id AS sender, b.id AS receiver, width,
           sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z)) AS metres
    FROM law CROSS JOIN deployed AS a CROSS JOIN deployed AS b
    WHERE a.place % stride = 0 AND a.id != b.id
      AND abs(a.x - b.x) < width * :bins AND abs(a.y - b.y) < width * :bins),
bins AS (
    SELECT avg(metres) AS metres, count(*) AS pairs, avg(coalesce(delivery, 0)) AS delivery,
           avg(coalesce(snr_db > -0.09, 0)) AS good
    FROM pairs AS p LEFT JOIN links AS l ON l.run_id = :run AND l.sender = p.sender AND l.receiver = p.receiver
    WHERE metres < width * :bins GROUP BY CAST(metres / width AS INTEGER))
SELECT metres, pairs, delivery,
       unlost * model('link', 'delivery', 'distance', metres, 'power_dbm', power, 'exponent', exponent,
                      'reference_loss_db', reference, 'noise_dbm', noise, 'shadowing_db', shadowing,
                      'fading_db', fading) AS model,
       good,
       model('link', 'good_share', 'distance', metres, 'power_dbm', power, 'exponent', exponent,
             'reference_loss_db', reference, 'noise_dbm', noise, 'shadowing_db', shadowing) AS model_good
FROM bins, law ORDER BY metres;
