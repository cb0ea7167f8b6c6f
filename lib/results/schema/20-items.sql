-- The readings (`items`), where their copies were stored, and the requests that retrieved them.

CREATE TABLE items (
    run_id INTEGER NOT NULL,
    id INTEGER NOT NULL,
    app TEXT NOT NULL,
    key INTEGER NOT NULL,
    source INTEGER NOT NULL,
    created_us INTEGER NOT NULL,
    data BLOB NOT NULL,
    checksum INTEGER NOT NULL,
    needed INTEGER NOT NULL,
    value REAL,
    sensed_x REAL,
    sensed_y REAL,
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
    damaged_us INTEGER,
    PRIMARY KEY (run_id, item_id, id)
) WITHOUT ROWID;

CREATE TABLE retrievals (
    run_id INTEGER NOT NULL,
    item_id INTEGER NOT NULL,
    collector INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    intact INTEGER NOT NULL,
    request_id INTEGER
);

CREATE TABLE requests (
    run_id INTEGER NOT NULL,
    id INTEGER NOT NULL,
    kind TEXT NOT NULL,
    collector INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    app TEXT,
    key INTEGER,
    since_us INTEGER NOT NULL,
    until_us INTEGER NOT NULL,
    sends_before INTEGER NOT NULL,
    receives_before INTEGER NOT NULL,
    failure TEXT,
    least_value REAL,
    most_value REAL,
    region_x REAL,
    region_y REAL,
    region_side REAL,
    region_radius REAL,
    PRIMARY KEY (run_id, id)
) WITHOUT ROWID;

CREATE TABLE observations (
    run_id INTEGER NOT NULL,
    name TEXT NOT NULL,
    node INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    subject INTEGER NOT NULL,
    value NUMERIC
);

-- What the presence of copies alone says about each reading. It is blind to damage and to codewords,
-- and takes fragments to be held together. `fates` falls back on it until a run has been analysed.
CREATE VIEW copy_fates AS
SELECT i.run_id, i.id AS item_id, i.app, i.source, i.created_us,
       (SELECT min(stored_us) FROM copies WHERE run_id = i.run_id AND item_id = i.id) AS stored_us,
       last.lost_us, last.cause, last.fault_id
FROM items AS i
LEFT JOIN copies AS last ON last.run_id = i.run_id AND last.item_id = i.id AND last.id = (
    SELECT id FROM copies WHERE run_id = i.run_id AND item_id = i.id
    ORDER BY lost_us IS NULL DESC, lost_us DESC, fault_id DESC LIMIT 1)
WHERE i.needed = 1
UNION ALL
SELECT i.run_id, i.id, i.app, i.source, i.created_us,
       (SELECT min(stored_us) FROM (
            SELECT min(stored_us) AS stored_us, fragment IS NULL AS whole,
                   row_number() OVER (ORDER BY min(stored_us)) AS place
            FROM copies WHERE run_id = i.run_id AND item_id = i.id GROUP BY fragment)
        WHERE whole OR place = i.needed),
       last.lost_us, last.cause, last.fault_id
FROM items AS i
LEFT JOIN copies AS last ON last.run_id = i.run_id AND last.item_id = i.id AND last.id = (
    SELECT id FROM (
        SELECT id, whole, row_number() OVER (ORDER BY ending DESC, fault_id DESC) AS place
        FROM (SELECT id, fault_id, fragment IS NULL AS whole, coalesce(lost_us, 1e30) AS ending,
                     row_number() OVER (PARTITION BY fragment
                         ORDER BY lost_us IS NULL DESC, lost_us DESC, fault_id DESC) AS twin
              FROM copies WHERE run_id = i.run_id AND item_id = i.id)
        WHERE twin = 1)
    WHERE whole OR place = i.needed ORDER BY place LIMIT 1)
WHERE i.needed > 1;

CREATE INDEX retrievals_by_request ON retrievals (run_id, request_id, item_id);
