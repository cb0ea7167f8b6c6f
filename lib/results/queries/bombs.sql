-- The share of all stored readings that would survive a bomb, centred on each node in turn.
-- A bomb between the nodes may destroy more: see `blast`.
-- :side = 30  The side of the square bomb, in metres. A node on its edge is hit.
-- :radius = null  Makes the bomb round, with this radius in metres.
-- :at = null  The time in seconds, just before any fault at that instant. null means the end of the run.
SELECT node, x, y, items_lost, 1 - 1.0 * items_lost / items AS survival,
       1.0 * items_available / items AS availability
FROM blasts(:run, :side, :at, 'nodes', :radius);
