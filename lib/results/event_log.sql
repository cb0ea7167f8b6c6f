-- Every event of the run :run, as text and in order, for `motebed diff`. Within one instant, `rank`
-- puts causes before their effects.
SELECT * FROM (
    SELECT 0 AS at_us, 0 AS rank, printf('%s %d stands at (%!.15g, %!.15g, %!.15g)', role, id, x, y, z) AS what
    FROM nodes WHERE run_id = :run
    UNION ALL
    SELECT died_us, 1, printf('node %d dies (%s)', id, cause) FROM nodes WHERE run_id = :run AND died_us NOT NULL
    UNION ALL
    SELECT down_us, 1, printf('node %d is down (%s)', node, cause) FROM outages WHERE run_id = :run
    UNION ALL
    SELECT up_us, 1, printf('node %d starts', node) FROM outages WHERE run_id = :run AND up_us NOT NULL
    UNION ALL
    SELECT created_us, 2, printf('node %d senses item %d for %s, with key %d: %s', source, id, app, key, hex(data))
    FROM items WHERE run_id = :run
    UNION ALL
    SELECT at_us, 3, printf('node %d asks for data, as a %s', collector, kind)
    FROM requests WHERE run_id = :run AND failure IS NULL
    UNION ALL
    SELECT at_us, 3, printf('node %d sets off for (%!.15g, %!.15g)', node, to_x, to_y) FROM legs WHERE run_id = :run
    UNION ALL
    SELECT lost_us, 4, printf('node %d loses item %d (%s)', node, item_id, cause)
    FROM copies WHERE run_id = :run AND lost_us NOT NULL
    UNION ALL
    SELECT damaged_us, 4, printf('node %d has item %d spoilt', node, item_id)
    FROM copies WHERE run_id = :run AND damaged_us NOT NULL
    UNION ALL
    SELECT stored_us, 5, printf('node %d stores %s %d of item %d, after %d hops', node,
                                iif(fragment IS NULL, 'copy', 'fragment'), coalesce(fragment, ordinal), item_id, hops)
    FROM copies WHERE run_id = :run
    UNION ALL
    SELECT at_us, 6, printf('node %d retrieves item %d%s', collector, item_id, iif(intact, '', ' with wrong bytes'))
    FROM retrievals WHERE run_id = :run
    UNION ALL
    SELECT at_us, 7, printf('node %d observes %s = %s for %d', node, name, value, subject)
    FROM observations WHERE run_id = :run
    UNION ALL
    SELECT at_us, 8, printf('node %d sends the %s frame %s', sender, type, hex(psdu))
    FROM frames WHERE run_id = :run AND :frames
    UNION ALL
    SELECT at_us, 9, printf('the series %s is %s', name, value) FROM series WHERE run_id = :run AND :series
    UNION ALL
    SELECT now_us, 10, 'the run ends' FROM runs WHERE id = :run
    UNION ALL
    SELECT now_us, 11, printf('the metric %s is %s', m.name, quote(value))
    FROM runs JOIN metrics AS m ON run_id = id WHERE id = :run AND :metrics
    UNION ALL
    SELECT now_us, 12, 'the digest is ' || coalesce(digest, 'missing') FROM runs WHERE id = :run)
ORDER BY at_us, rank, what;
