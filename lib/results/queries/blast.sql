-- The share of stored readings that would survive a bomb, at its worst position and on a grid.
-- The first row is the exact worst of all positions. The others are the centres of the grid's
-- cells, row by row. A reading survives if it is still recoverable. A moving node counts
-- where it is at that time. `availability` leaves out what only nodes that are down then hold.
-- :side = 30  The side of the square bomb, in metres. A node on its edge is hit.
-- :radius = null  Makes the bomb round, with this radius in metres.
-- :at = null  The time in seconds, just before any fault at that instant. null means the end of the run.
-- :cells = 20  The number of cells along the field's longer side. 0 gives only the worst position.
SELECT place, x, y, items, items_lost, 1 - 1.0 * items_lost / items AS survival,
       1.0 * items_available / items AS availability
FROM blasts(:run, :side, :at, :cells, :radius);
