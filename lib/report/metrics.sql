-- The metrics by which a report compares the combinations of a sweep, and the labels of their axes.
SELECT column1 AS name, column2 AS label FROM (VALUES
    ('items.recoverable', 'Items recoverable at the end'),
    ('items.dropped', 'Items never stored'),
    ('items.destroyed', 'Items lost to faults'),
    ('items.overwritten', 'Items overwritten'),
    ('items.retrieved', 'Items retrieved'),
    ('memory.used', 'Memory in use (share)'),
    ('memory.filled_s', 'Time until every memory is full (s)'),
    ('frames.sent', 'Frames on the air'),
    ('frames.collided', 'Collisions at a receiver'),
    ('mac.service_ms', 'Time to an acknowledgement (ms)'),
    ('energy.joules', 'Energy spent (J)'),
    ('energy.first_death_s', 'Time to the first empty battery (s)'));
