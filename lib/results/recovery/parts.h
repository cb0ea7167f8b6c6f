/* The table `parts`: how the living nodes of a field fall into connected parts, over time.
 *
 * Two nodes are linked when each hears the other. Parts are numbered by size, from 1 for the
 * largest, and a node has a row only when its number changes. So a field in one piece has no rows.
 * Mules belong to no part.
 */
#pragma once

#include "lib/results/recovery/history.h"

/* Writes the rows of one run. Nodes go by their index, in the order of their ids. */
struct parts_writer;

struct parts_writer *parts_writer_create(struct pool *pool, int64_t run_id, const int64_t *ids,
                                         size_t count);

/* A survey is any number of links between living nodes, and then parts_write. */
void parts_link(struct parts_writer *writer, size_t first, size_t second);
void parts_write(struct parts_writer *writer, struct database *database, const bool *alive,
                 time_us at);

/* Whether the table, as last written, has two living nodes in one part. */
bool parts_are_joined(const struct parts_writer *writer, size_t first, size_t second);

/* Reads them back. */
struct parts;

struct parts *parts_read(const struct history *history);
int64_t parts_at(const struct parts *parts, size_t node, time_us at);
bool parts_change_between(const struct parts *parts, size_t node, time_us first, time_us last);
