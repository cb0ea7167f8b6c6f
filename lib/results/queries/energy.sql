-- For each node, the seconds that its radio spent in each state, its duty cycle, and the joules it used.
-- `empty_s` is when its battery ran out, and `assumes` says what that time rests on.
SELECT node, transmit_us / 1e6 AS transmit_s, receive_us / 1e6 AS receive_s,
       sleep_us / 1e6 AS sleep_s,
       1.0 * (transmit_us + receive_us) / (transmit_us + receive_us + sleep_us) AS duty_cycle,
       joules, iif(cause = 'battery', died_us / 1e6, NULL) AS empty_s,
       iif(cause = 'battery', (SELECT assumes FROM energy_assumptions WHERE run_id = :run), NULL) AS assumes
FROM energy AS e JOIN nodes AS n ON n.run_id = e.run_id AND n.id = e.node
WHERE e.run_id = :run ORDER BY node;
