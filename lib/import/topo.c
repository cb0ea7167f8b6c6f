#include "lib/import/topo.h"

#include "lib/base/hash.h"
#include "lib/base/map.h"
#include "lib/import/cells.h"

#include <string.h>
#include <strings.h>

enum { FIRST, SECOND_NODE, FORWARD, BACK, WIDTH };

static struct cell_cursor start_of(const struct import *import, const char *text)
{
    struct cell_cursor cursor = cells_start(text, import->source->path);
    if (cursor.separator == '\t')
        cursor.separator = ' '; /* RIOT takes either */
    return cursor;
}

/* `A := 02:00:...` gives a node its address. */
static bool is_link(const struct row *row)
{
    return !row->comment && strcmp(row_cell(row, SECOND_NODE), ":=") != 0;
}

static bool has_topo_name(const char *path)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') : path;
    size_t length = strlen(name);
    length -= length > 3 && strcasecmp(name + length - 3, ".gz") == 0 ? 3 : 0;
    return length >= 5 && strncasecmp(name + length - 5, ".topo", 5) == 0;
}

bool is_topo(const struct import *import, const char *text)
{
    if (!has_topo_name(import->source->path))
        return false;
    struct pool *scratch = pool_create();
    struct map seen = {.pool = scratch};
    struct cell_cursor cursor = start_of(import, text);
    struct row row;
    struct error ignored;
    bool has_reverse = false;
    bool has_two_ratios = false;
    while (cells_next_row(&cursor, scratch, &row, &ignored) && row.count > 0) {
        const char *first = row_cell(&row, FIRST);
        const char *second = row_cell(&row, SECOND_NODE);
        if (!is_link(&row) || strcmp(first, second) == 0)
            continue;
        has_two_ratios |= row.count == WIDTH;
        has_reverse |= map_get(&seen, hash_text(first, hash_text(second, 0))) != NULL;
        map_put(&seen, hash_text(second, hash_text(first, 0)), &seen);
    }
    pool_destroy(scratch);
    return has_two_ratios || !has_reverse;
}

/* Leaves `ratio` alone if the row has no such cell. */
static bool read_ratio(const struct row *row, int place, struct origin origin, double *ratio,
                       struct error *error)
{
    const char *cell = row_cell(row, place);
    if (*cell && !(cell_number(cell, ratio) && *ratio >= 0 && *ratio <= 1))
        return refuse_at(error, origin, "the weight is \"%.80s\"; it is a share, from 0 to 1",
                         cell);
    return true;
}

bool topo_read(const struct import *import, const char *text, struct link_rows *links,
               struct error *error)
{
    struct cell_cursor cursor = start_of(import, text);
    struct row_tally lone = {0};
    struct row row;
    while (cells_next_row(&cursor, import->pool, &row, error)) {
        if (row.count == 0) {
            import_warn_passed_over(import, lone, "with only one node");
            return true;
        }
        if (!is_link(&row))
            continue;
        struct link_row link = {0, row_cell(&row, FIRST), row_cell(&row, SECOND_NODE), 1,
                                import_origin(import, row.line)};
        if (row.count > WIDTH || !*link.from || (row.count > 1 && !*link.to))
            return refuse_at(error, link.origin,
                             "a line of RIOT's topology is `a b [a_to_b [b_to_a]]`");
        if (row.count == 1 || strcmp(link.from, link.to) == 0) {
            tally_row(&lone, row.line);
            continue;
        }
        if (!read_ratio(&row, FORWARD, link.origin, &link.ratio, error))
            return false;
        struct link_row back = {0, link.to, link.from, link.ratio, link.origin};
        if (!read_ratio(&row, BACK, link.origin, &back.ratio, error))
            return false;
        APPEND(import->pool, links->rows, links->count, link);
        APPEND(import->pool, links->rows, links->count, back);
    }
    return false;
}
