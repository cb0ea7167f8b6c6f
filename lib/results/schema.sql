-- The tables of a results database. docs/results.md describes every column.
-- Views here use nothing that a stock sqlite3 shell lacks.

CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    seed INTEGER NOT NULL,
    engine TEXT NOT NULL,
    version TEXT NOT NULL,
    build TEXT NOT NULL,
    scenario TEXT NOT NULL,
    status TEXT NOT NULL,
    digest TEXT,
    message TEXT,
    duration_us INTEGER NOT NULL,
    now_us INTEGER NOT NULL DEFAULT 0,
    sample_us INTEGER NOT NULL,
    field_x REAL NOT NULL,
    field_y REAL NOT NULL,
    field_width REAL NOT NULL,
    field_height REAL NOT NULL,
    started TEXT NOT NULL,
    wall_s REAL NOT NULL DEFAULT 0,
    turns INTEGER NOT NULL DEFAULT 0,
    broker TEXT
);

CREATE TABLE inputs (
    run_id INTEGER NOT NULL,
    path TEXT NOT NULL,
    contents BLOB NOT NULL,
    PRIMARY KEY (run_id, path)
);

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
    PRIMARY KEY (run_id, id)
) WITHOUT ROWID;

CREATE TABLE links (
    run_id INTEGER NOT NULL,
    sender INTEGER NOT NULL,
    receiver INTEGER NOT NULL,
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
    PRIMARY KEY (run_id, id)
) WITHOUT ROWID;

CREATE TABLE items (
    run_id INTEGER NOT NULL,
    id INTEGER NOT NULL,
    app TEXT NOT NULL,
    key INTEGER NOT NULL,
    source INTEGER NOT NULL,
    created_us INTEGER NOT NULL,
    data BLOB NOT NULL,
    checksum INTEGER NOT NULL,
    PRIMARY KEY (run_id, id)
) WITHOUT ROWID;

CREATE TABLE homes (
    run_id INTEGER NOT NULL,
    item_id INTEGER NOT NULL,
    x REAL,
    y REAL,
    address INTEGER
);

CREATE TABLE copies (
    run_id INTEGER NOT NULL,
    item_id INTEGER NOT NULL,
    id INTEGER NOT NULL,
    node INTEGER NOT NULL,
    ordinal INTEGER NOT NULL,
    fragment INTEGER,
    hops INTEGER NOT NULL,
    bytes INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    stored_us INTEGER NOT NULL,
    lost_us INTEGER,
    cause TEXT,
    fault_id INTEGER,
    PRIMARY KEY (run_id, item_id, id)
) WITHOUT ROWID;

CREATE TABLE retrievals (
    run_id INTEGER NOT NULL,
    item_id INTEGER NOT NULL,
    collector INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    intact INTEGER NOT NULL
);

CREATE TABLE metrics (
    run_id INTEGER NOT NULL,
    name TEXT NOT NULL,
    value NUMERIC,
    PRIMARY KEY (run_id, name)
) WITHOUT ROWID;

CREATE TABLE series (
    run_id INTEGER NOT NULL,
    name TEXT NOT NULL,
    at_us INTEGER NOT NULL,
    value NUMERIC,
    PRIMARY KEY (run_id, name, at_us)
) WITHOUT ROWID;

CREATE TABLE frames (
    run_id INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    sender INTEGER NOT NULL,
    receiver INTEGER,
    type TEXT NOT NULL,
    psdu BLOB NOT NULL
);

-- What became of each item: when its first copy was stored, and when and why its last was lost.
CREATE VIEW fates AS
SELECT i.run_id, i.id AS item_id, i.app, i.source, i.created_us,
       (SELECT min(stored_us) FROM copies WHERE run_id = i.run_id AND item_id = i.id) AS stored_us,
       last.lost_us, last.cause, last.fault_id
FROM items AS i
LEFT JOIN copies AS last ON last.run_id = i.run_id AND last.item_id = i.id AND last.id = (
    SELECT id FROM copies WHERE run_id = i.run_id AND item_id = i.id
    ORDER BY lost_us IS NULL DESC, lost_us DESC, fault_id DESC LIMIT 1);
