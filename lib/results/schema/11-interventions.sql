-- What was done to a run from outside, which a replay must do again. `fault` is a command's, as an entry
-- of a scenario's `faults` in JSON; the other columns are those of a death that nobody planned.
CREATE TABLE interventions (
    run_id INTEGER NOT NULL,
    fault_id INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    fault TEXT,
    node INTEGER,
    cause TEXT,
    how TEXT,
    PRIMARY KEY (run_id, fault_id)
) WITHOUT ROWID;
