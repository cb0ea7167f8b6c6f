-- Run on an empty database. For each table that describes runs, gives a query that describes the
-- first cell of that table which its column's declaration does not allow.
WITH columns AS (
    SELECT column1 AS tbl, c.name, pk, printf('%s."%s"', column1, c.name) AS cell,
           "notnull" OR pk AS required,
           CASE WHEN c.name IN ('seed', 'scenario') THEN c.name
                WHEN c.name GLOB '[xyz]' OR c.name GLOB 'to_[xyz]' OR c.name GLOB 'field_*' THEN 'metres'
                ELSE c.type END AS kind
    FROM (VALUES ('runs'), ('inputs'), ('nodes'), ('legs'), ('faults'), ('interventions'),
                 ('sweep_runs'), ('parameters')), pragma_table_info(column1) AS c
    -- Format 1 lacks these, and C does not rely on their types.
    WHERE c.name NOT IN ('radio_address', 'class', 'capacity', 'ends_us')),

-- @ stands for the cell. The limits exceed all that a run writes, and leave room for arithmetic.
kinds(kind, test, words) AS (VALUES
    ('INTEGER', 'typeof(@) = ''integer'' AND @ BETWEEN 0 AND 1 << 53', 'a whole number from 0 to 2^53'),
    ('seed', 'typeof(@) = ''integer'' AND @ >= 0', 'a whole number of at least 0'),
    ('REAL', 'typeof(@) IN (''real'', ''integer'')', 'a number'),
    ('metres', 'typeof(@) IN (''real'', ''integer'') AND @ BETWEEN -1e12 AND 1e12', 'a number within ±1e12'),
    ('NUMERIC', 'typeof(@) != ''blob''', 'a number or text'),
    ('TEXT', 'typeof(@) = ''text''', 'text'),
    ('BLOB', 'typeof(@) IN (''blob'', ''text'')', 'a blob'),
    ('scenario', 'typeof(@) = ''text'' AND json_type(iif(json_valid(@), @, NULL)) = ''object''',
     'an object in JSON'))

SELECT tbl AS name, printf(
    'SELECT printf(''table %s, row with %%s: %%s'', %s, flaw) AS problem'
        || ' FROM (SELECT *, CASE %s END AS flaw FROM main.%s) WHERE flaw NOT NULL LIMIT 1',
    tbl,
    group_concat(iif(pk, printf('''%s = '' || substr(quote("%s"), 1, 40)', name, name), NULL),
                 ' || '' and '' || '),
    group_concat(replace(printf(
        'WHEN (%s%s) IS NOT 1 THEN printf(''%s is %%.40s, and must be %s'', quote(@))',
        iif(required, '@ NOT NULL AND ', '@ IS NULL OR '), test, name, words), '@', cell), ' '),
    tbl) AS query
FROM columns JOIN kinds USING (kind) GROUP BY tbl;
