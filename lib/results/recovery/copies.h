/* Turns the rows of `items`, `copies` and `damages` into groups of one reading. For history.c. */
#pragma once

#include "lib/results/recovery/history.h"

struct copy_reader;

struct copy_reader *copy_reader_open(const struct history *history, struct pool *pool);

/* Gives the next reading, with its bytes as they were sensed. Both last until the next call. */
bool copy_reader_next(struct copy_reader *reader, struct group *group, struct bytes *data);
void copy_reader_close(struct copy_reader *reader);

/* The rest is shared with the other readers of rows. */

/* A time, or TIME_NEVER for NULL. */
time_us column_time(sqlite3_stmt *row, int column);

/* A number, or NaN for NULL. */
double column_number(sqlite3_stmt *row, int column);

/* The columns that `copies` and `codewords` have in common, in the order that holding_read wants.
 */
#define HOLDING_COLUMNS "id, node, stored_us, lost_us, cause, fault_id"
enum { HOLDING_COLUMN_COUNT = 6 };

/* Reads those columns. False if they name a node that the run lacks. `texts` keeps the causes. */
bool holding_read(const struct history *history, struct map *texts, sqlite3_stmt *row,
                  struct holding *holding);

/* Ends the holding at this time, when a fault corrupted it. */
void holding_end_in_damage(const struct history *history, struct holding *holding, time_us at);
