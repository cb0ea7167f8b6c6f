-- Each time that a node was off and not yet dead for good, with its cause.
-- `up_s` is NULL if the node has not started again.
SELECT node, down_us / 1e6 AS down_s, up_us / 1e6 AS up_s, (up_us - down_us) / 1e6 AS length_s, cause,
       fault_id AS fault
FROM outages WHERE run_id = :run ORDER BY down_us, node;
