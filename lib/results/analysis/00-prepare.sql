-- The analysis scripts run in order, for the run :run. They write only to these temporary tables,
-- so they also work on a read-only connection to a run that has not ended.

DROP TABLE IF EXISTS temp.found_metrics;
DROP TABLE IF EXISTS temp.found_series;
DROP TABLE IF EXISTS temp.found_losses;
DROP TABLE IF EXISTS temp.found_fates;
DROP TABLE IF EXISTS temp.found_gaps;
DROP TABLE IF EXISTS temp.found_wrong_copies;
DROP TABLE IF EXISTS temp.found_requests;
DROP TABLE IF EXISTS temp.found_unavailable;

CREATE TEMP TABLE found_metrics (name TEXT PRIMARY KEY ON CONFLICT REPLACE, value NUMERIC);
CREATE TEMP TABLE found_series (name TEXT, at_us INTEGER, value NUMERIC);
CREATE TEMP TABLE found_losses (fault_id INTEGER PRIMARY KEY, items INTEGER);

-- recovery/fates.c fills the rest, before the next script runs.

-- A row for each reading. `had_copies` is true if any copy or fragment of it was ever stored.
-- A fault makes a reading recoverable when it takes a wrong fragment: see `stored_by_fault` and
-- `back_by_fault`.
CREATE TEMP TABLE found_fates (item_id INTEGER PRIMARY KEY, created_us, stored_us, lost_us, cause,
                               fault_id, drop_reason, reachable, had_copies, stored_by_fault);

-- The times for which a reading was lost, and then was recoverable again.
CREATE TEMP TABLE found_gaps (lost_us, fault_id, back_us, back_by_fault);

-- The copies whose bytes were wrong from some time on. A codeword has no item_id.
CREATE TEMP TABLE found_wrong_copies (item_id, id, since_us);

CREATE TEMP TABLE found_requests (id INTEGER PRIMARY KEY, available, found, reachable, reached, held,
                                  arrived, arrived_us, came_to_nothing);

-- At the sample with this number, from 0, this many more readings are unavailable than at the last.
CREATE TEMP TABLE found_unavailable (step INTEGER PRIMARY KEY, change);
