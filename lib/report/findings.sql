-- The findings that open a run's report. Each row gives a headline number with its label, a
-- sentence, or both. A sentence with a NULL part becomes NULL, and is left out.
DROP TABLE IF EXISTS temp.facts;
CREATE TEMP TABLE facts AS
SELECT max(iif(name = 'items.sensed', value, 0)) AS sensed,
       max(iif(name = 'items.recoverable', value, 0)) AS recoverable,
       max(iif(name = 'items.reachable', value, 0)) AS reachable,
       max(iif(name = 'items.unavailable', value, NULL)) AS unavailable,
       max(iif(name = 'items.availability', value, NULL)) AS availability,
       max(iif(name = 'nodes.availability', value, NULL)) AS uptime,
       max(iif(name = 'nodes.restarts', value, 0)) AS restarts,
       max(iif(name = 'repairs.done', value, 0)) AS repairs,
       max(iif(name = 'repairs.by_copy', value, 0)) AS repairs_by_copy,
       max(iif(name = 'repairs.mean_s', value, NULL)) AS repair_s,
       max(iif(name = 'flash.amplification', value, NULL)) AS amplification,
       max(iif(name = 'field.parts', value, 0)) AS parts,
       max(iif(name = 'requests.failed', value, 0)) AS failed_requests,
       max(iif(name = 'items.dropped', value, 0)) AS dropped,
       max(iif(name = 'items.destroyed', value, 0)) AS destroyed,
       max(iif(name = 'items.overwritten', value, 0)) AS overwritten,
       max(iif(name = 'items.retrieved', value, 0)) AS retrieved,
       max(iif(name = 'items.corrupt', value, 0)) AS corrupt,
       max(iif(name = 'nodes.total', value, 0)) AS nodes,
       max(iif(name = 'nodes.alive', value, 0)) AS alive,
       max(iif(name = 'nodes.full', value, 0)) AS filled,
       total(iif(name IN ('copies.held', 'codewords.held'), value, 0)) AS held,
       max(iif(name = 'memory.used', value, 0)) AS used,
       max(iif(name = 'memory.filled_s', value, NULL)) AS filled_s,
       max(iif(name = 'frames.sent', value, 0)) AS frames,
       max(iif(name = 'mac.offered', value, 0)) AS offered,
       total(iif(name IN ('mac.no_ack', 'mac.access_failure', 'mac.queue_full'), value, 0)) AS failed,
       max(iif(name = 'energy.joules', value, NULL)) AS joules,
       max(iif(name = 'energy.duty_cycle', value, NULL)) AS duty_cycle,
       max(iif(name = 'energy.first_death_s', value, NULL)) AS first_death_s
FROM metrics WHERE run_id = :run;

SELECT NULL AS number, NULL AS label, 'No readings were taken, so there is nothing to store or lose.' AS sentence
FROM facts WHERE NOT coalesce(sensed, 0);

SELECT printf('%.1f %%', 100.0 * recoverable / sensed) AS number,
       'of readings recoverable' AS label,
       printf('Of %,d readings, %,d can still be recovered', sensed, recoverable)
       || iif(dropped, printf('; %,d never found a place', dropped), '')
       || iif(destroyed, printf('; faults destroyed %,d', destroyed), '')
       || iif(overwritten, printf('; newer ones overwrote %,d', overwritten), '') || '.' AS sentence
FROM facts WHERE sensed;

SELECT printf('%.1f %%', 100.0 * availability) AS number, 'availability' AS label,
       printf('Over the run, the stored readings were available for %.1f %% of the time, and the sensors ran for %.1f %% of it, with %,d restart%s.',
              100.0 * availability, 100.0 * uptime, restarts, iif(restarts = 1, '', 's'))
       || iif(unavailable, printf(' At the end, %,d of the recoverable readings are unavailable for now, in the flash of nodes that are down.',
                                  unavailable), '') AS sentence
FROM facts WHERE unavailable NOT NULL AND availability NOT NULL;

SELECT NULL AS number, NULL AS label,
       printf('After faults, readings regained their number of copies %,d time%s, in %.3g s on average; the scheme made new copies in %,d of them.',
              repairs, iif(repairs = 1, '', 's'), repair_s, repairs_by_copy) AS sentence
FROM facts WHERE repairs;

SELECT NULL AS number, NULL AS label,
       printf('The nodes wrote %.3g bytes to flash for each byte that they sensed.', amplification) AS sentence
FROM facts WHERE amplification NOT NULL;

SELECT NULL AS number, NULL AS label, 'Why readings were never stored: ' || reasons || '.' AS sentence
FROM (SELECT group_concat(printf('%s (%,d)', replace(substr(name, length('drops.') + 1), '_', ' '), value), ', ')
                 AS reasons
      FROM (SELECT * FROM metrics WHERE run_id = :run AND name GLOB 'drops.*' ORDER BY value DESC));

SELECT printf('%.1f %%', 100.0 * reachable / sensed) AS number, 'reachable in the largest part' AS label,
       printf('The living nodes are in %d parts that cannot reach each other. The largest part can give %,d readings.',
              parts, reachable) AS sentence
FROM facts WHERE sensed AND parts > 1;

SELECT NULL AS number, NULL AS label,
       printf('%,d request%s failed because the collector was down or dead; the named query "requests" lists them.',
              failed_requests, iif(failed_requests = 1, '', 's')) AS sentence
FROM facts WHERE failed_requests;

SELECT printf('%.1f %%', 100.0 * retrieved / sensed) AS number, 'retrieved' AS label,
       printf('Collectors brought back %,d distinct readings intact', retrieved)
       || iif(corrupt, printf(', and %,d with wrong bytes.', corrupt), '.') AS sentence
FROM facts WHERE sensed AND (retrieved OR corrupt OR EXISTS (SELECT * FROM requests WHERE run_id = :run));

SELECT printf('%,d of %,d', alive, nodes) AS number, 'nodes alive' AS label, NULL AS sentence
FROM facts WHERE nodes;

SELECT NULL AS number, NULL AS label,
       printf('The fault at %.9g s, %s, took %,d node%s with %,d cop%s, and destroyed %,d reading%s.',
              at_us / 1e6, description, nodes, iif(nodes = 1, '', 's'),
              copies_lost, iif(copies_lost = 1, 'y', 'ies'), items_lost, iif(items_lost = 1, '', 's')) AS sentence
FROM (SELECT * FROM faults WHERE run_id = :run AND cause IN ('bomb', 'fault', 'killed', 'crashed', 'hung')
      ORDER BY items_lost DESC, id LIMIT 3) ORDER BY id;

SELECT NULL AS number, NULL AS label,
       printf('The %s struck %,d time%s from %.9g s on, and destroyed %,d reading%s.', description,
              sum(nodes), iif(sum(nodes) = 1, '', 's'), min(at_us) / 1e6,
              sum(items_lost), iif(sum(items_lost) = 1, '', 's')) AS sentence
FROM faults WHERE run_id = :run AND cause IN ('churn', 'fire') GROUP BY description ORDER BY min(id) LIMIT 3;

SELECT NULL AS number, NULL AS label, printf('From %.9g s there was a %s.', at_us / 1e6, description) AS sentence
FROM faults WHERE run_id = :run AND cause = 'jam' ORDER BY id LIMIT 3;

SELECT NULL AS number, NULL AS label,
       printf('There were %,d faults in all; the named query "faults" lists them.', count(*)) AS sentence
FROM faults WHERE run_id = :run
GROUP BY run_id HAVING count(*) > min(3, total(cause IN ('bomb', 'fault', 'killed', 'crashed', 'hung')));

SELECT printf('%.1f %%', 100 - 100.0 * items_lost / items) AS number,
       'survive the worst bomb' AS label,
       iif(items_lost = 0,
           printf('No %s would destroy a reading, wherever it fell.', shape),
           printf('The worst place for a %s, %s, is (%.6g, %.6g): it would destroy %,d of the %,d readings then stored.',
                  shape, coalesce('at ' || nullif(printf('%.9g s', bomb_at), '0 s'), 'at the last moment'),
                  x, y, items_lost, items))
       || iif(bombs > 1, printf(' That is the size and the time of the largest of the %d bombs that hit data in this run.', bombs), '')
       AS sentence
FROM (SELECT *, iif(bomb_radius IS NULL, printf('square bomb of side %g m', bomb_side),
                    printf('round bomb of radius %g m', bomb_radius)) AS shape FROM scope) AS s,
     blasts(iif(has_copies, s.id, NULL), bomb_side, bomb_at, 0, bomb_radius)
WHERE s.id = :run AND items;

SELECT printf('%.1f %%', 100.0 * used) AS number, 'of memory in use' AS label,
       printf('The living nodes hold %,d %s, %.1f for each recoverable reading. ', held,
              CASE WHEN has_codewords THEN 'codewords'
                   WHEN json_extract(scenario, '$.storage.coding') NOT NULL THEN 'fragments'
                   ELSE 'copies' END, held / recoverable)
       || CASE WHEN filled_s NOT NULL THEN printf('Every memory was first full at %.1f s.', filled_s)
               WHEN filled = 0 THEN 'No memory is full.'
               ELSE printf('%,d memor%s full.', filled, iif(filled = 1, 'y is', 'ies are')) END AS sentence
FROM facts, scope WHERE id = :run AND held AND recoverable;

SELECT printf('%,d', frames) AS number, 'frames on the air' AS label,
       printf('The radios sent %,d frames', frames)
       || iif(sensed, printf(', %.1f for each reading', 1.0 * frames / sensed), '')
       || printf('. They gave up on %,d of the %,d that the nodes offered.', failed, offered) AS sentence
FROM facts WHERE offered;

SELECT NULL AS number, NULL AS label,
       printf('The sensors'' radios were on for %.3g %% of the time, and spent %s J in all.',
              100.0 * duty_cycle, iif(joules < 1000, printf('%.3g', joules), printf('%,d', round(joules))))
       || iif(first_death_s NOT NULL, printf(' The first battery was empty at %.1f s.', first_death_s), '') AS sentence
FROM facts WHERE joules;

SELECT NULL AS number, NULL AS label, printf('That time assumes %s.', assumes) AS sentence
FROM facts, energy_assumptions AS a WHERE a.run_id = :run AND first_death_s NOT NULL;
