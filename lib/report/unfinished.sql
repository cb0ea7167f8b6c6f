-- For a run that has not ended: tables that hide the file's own, and add what the analysis found.
CREATE TEMP TABLE metrics (run_id, name PRIMARY KEY ON CONFLICT REPLACE, value);
INSERT INTO temp.metrics SELECT run_id, name, value FROM main.metrics WHERE run_id = :run;
INSERT INTO temp.metrics SELECT :run, name, value FROM found_metrics;

CREATE TEMP TABLE series AS
SELECT run_id, name, at_us, value FROM main.series WHERE run_id = :run
UNION ALL SELECT :run, name, at_us, value FROM found_series;

CREATE TEMP TABLE faults AS SELECT * FROM main.faults WHERE run_id = :run;
UPDATE temp.faults SET items_lost = coalesce((SELECT items FROM found_losses WHERE fault_id = id), 0);
