/* The table-valued SQL function `blasts(run, side, at, places)`, which docs/report.md describes.
 *
 * Each call reads the run's copies once, and keeps a box for each fragment that is held.
 */
#pragma once

#include <sqlite3.h>

void blast_table_register(sqlite3 *handle);
