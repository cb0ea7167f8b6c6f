/* The SQL functions that every connection of ours has, and a stock sqlite3 shell may lack.
 *
 * median(x), percentile(x, 0..100), stdev(x) and ci95(x) are aggregates that pass over NULLs and
 * keep their group's numbers in memory. ci95 is half the width of the mean's 95 % interval, by
 * Student's t. Views and the schema must not use any of them.
 */
#pragma once

#include <sqlite3.h>

void functions_register(sqlite3 *handle);
