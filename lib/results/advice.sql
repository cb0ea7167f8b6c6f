-- The settings that bear on one kind of loss in a run. It names only settings that the run's scheme has.
--   :loss     the metric that counts the loss
--   :uneven   whether most of the field's memory was free
--   :stored   the copies that were ever stored
--   :parts    the parts that the field was in at the end
WITH run AS (
    SELECT scenario, json_extract(scenario, '$.storage.scheme') AS scheme,
           (SELECT cause FROM faults WHERE run_id = :run GROUP BY cause
            ORDER BY total(items_lost) DESC, total(nodes) DESC LIMIT 1) AS worst_fault
    FROM runs WHERE id = :run),
hints AS (
    SELECT *,
        iif(json_type(scenario, '$.memory.bytes') IS NULL, 'memory.items', 'memory.bytes') AS memory,
        iif(json_type(scenario, '$.storage.replicas') IS NULL,
            'Use a storage.scheme that keeps more copies', 'Raise storage.replicas') AS more_copies,
        iif(declares(scheme, 'permanent-homes') AND EXISTS (
                SELECT 1 FROM json_each(scenario, '$.apps') WHERE json_extract(value, '$.keys') = 'app'),
            'Each application is one key, so all its readings go to the same few nodes: set apps.keys: random,'
                || ' or use more applications.', NULL) AS one_key,
        json_extract(scenario, '$.memory.when_full') = 'overwrite' AS overwrites
    FROM run)
SELECT CASE
    WHEN :loss = 'drops.full_memory' AND :stored = 0 AND memory = 'memory.bytes' THEN
        'A reading is larger than a whole memory: raise memory.bytes, or lower apps.size.'
    WHEN :loss IN ('drops.full_memory', 'items.overwritten') THEN
        coalesce(iif(:uneven, coalesce(one_key, crowding_advice(scheme)), NULL),
                 'Raise ' || memory || iif(overwrites, ' to keep more.',
                                           ', or set memory.when_full: overwrite to keep the newest.'))

    WHEN :loss = 'items.destroyed' AND worst_fault = 'battery' THEN
        'Batteries ran out: raise the battery in radio.energy'
            || iif(json_extract(scenario, '$.radio.mac') = 'csma', ', or set radio.mac: contikimac.', '.')
    WHEN :loss = 'items.destroyed' AND worst_fault IN ('churn', 'fault')
            AND NOT coalesce(json_extract(scenario, '$.memory.persistent'), 0)
            AND EXISTS (SELECT 1 FROM outages WHERE run_id = :run AND cause = worst_fault) THEN
        'A power cut empties a memory, unless memory.persistent is set. ' || more_copies || ' otherwise.'
    WHEN :loss = 'items.destroyed' THEN
        more_copies || iif(worst_fault IN ('bomb', 'fire'), '; against ' || worst_fault || 's, they must lie far apart.', '.')

    WHEN :loss = 'drops.full_queue' THEN
        'The radios cannot keep up: lengthen apps.period, or for bursts raise radio.queue and network.buffer.'
            || coalesce(' ' || one_key, '')
    WHEN :loss = 'drops.busy_channel' THEN
        'Lengthen apps.period, or raise network.tries.' || coalesce(' ' || one_key, '')
    WHEN :loss = 'drops.still_on_its_way' AND json_extract(scenario, '$.radio.loss') >= 0.5 THEN
        'Most frames are lost: raise radio.retries, or lower radio.loss.'
    WHEN :loss = 'drops.still_on_its_way' THEN
        'Lengthen apps.period, or leave them time with apps.stop.' || coalesce(' ' || one_key, '')
    WHEN :loss = 'drops.node_died' THEN
        'Readings wait long before they are stored: lengthen apps.period.'

    WHEN :loss IN ('drops.no_route', 'drops.no_acknowledgement') AND EXISTS (
            SELECT 1 FROM nodes WHERE run_id = :run AND role = 'sink' AND died_us NOT NULL) THEN
        'The sink died. Use a storage.scheme that needs none, or move it with network.root.'
    WHEN :loss = 'drops.no_route' AND :parts > 1 THEN
        'The field is in parts: raise radio.range'
            || iif(json_extract(scenario, '$.field.connected'), '.', ', or set field.connected.')
    WHEN :loss IN ('drops.no_route', 'drops.no_acknowledgement') THEN
        'Nodes give up neighbours that do not answer: raise radio.retries and network.tries, or lower'
            || ' radio.loss or the load.'
    WHEN :loss = 'drops.no_place_in_the_tree' THEN
        iif(json_extract(scenario, '$.network.ztree.fit'), 'Change the tree''s shape in network.ztree',
            'Set network.ztree.fit: true') || ', or move the root with network.root: centre.'

    WHEN :loss = 'drops.too_few_fragments' THEN
        'Lower storage.coding.n, '
            || iif(json_extract(scenario, '$.storage.coding.assign') = 'random',
                   'set storage.coding.assign: distinct, ', '')
            || 'give each reading more holders, or raise ' || memory || ' if memories are full.'
END AS advice FROM hints;
