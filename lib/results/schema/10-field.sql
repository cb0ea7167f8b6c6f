-- The nodes, their radio links, the faults that struck them, and the frames that they sent.

CREATE TABLE nodes (
    run_id INTEGER NOT NULL,
    id INTEGER NOT NULL,
    label TEXT,
    x REAL NOT NULL,
    y REAL NOT NULL,
    z REAL NOT NULL,
    role TEXT NOT NULL,
    address INTEGER,
    pid INTEGER,
    died_us INTEGER,
    cause TEXT,
    fault_id INTEGER,
    frames_sent INTEGER,
    frames_received INTEGER,
    radio_address INTEGER,
    class TEXT,
    capacity INTEGER,
    PRIMARY KEY (run_id, id)
) WITHOUT ROWID;

CREATE TABLE links (
    run_id INTEGER NOT NULL,
    sender INTEGER NOT NULL,
    receiver INTEGER NOT NULL,
    delivery REAL,
    snr_db REAL,
    in_range INTEGER NOT NULL DEFAULT 1,
    PRIMARY KEY (run_id, sender, receiver)
) WITHOUT ROWID;

CREATE TABLE faults (
    run_id INTEGER NOT NULL,
    id INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    cause TEXT NOT NULL,
    description TEXT NOT NULL,
    x REAL,
    y REAL,
    side REAL,
    radius REAL,
    nodes INTEGER NOT NULL,
    copies_lost INTEGER NOT NULL,
    items_lost INTEGER,
    ends_us INTEGER,
    PRIMARY KEY (run_id, id)
) WITHOUT ROWID;

CREATE TABLE frames (
    run_id INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    sender INTEGER NOT NULL,
    receiver INTEGER,
    type TEXT NOT NULL,
    psdu BLOB NOT NULL
);
