#include "lib/import/bare_positions.h"

#include "lib/base/hash.h"
#include "lib/base/map.h"
#include "lib/import/kinds.h"

#include <math.h>
#include <string.h>

/* What one column's cells have in common. */
struct column_traits {
    bool has_text;
    bool has_measure; /* a number that is negative or not whole */
    bool has_marks;   /* a number that is not plain digits, such as 7.0 */
    bool has_repeats;
    double low, high;
    struct map seen;
};

struct table_traits {
    size_t rows;
    int last_place;
    struct column_traits first, last;
    struct map places; /* the second and third cells of each row */
    bool shares_places;
};

/* Says whether the key was new. */
static bool add_to_set(struct map *set, uint64_t key)
{
    bool is_new = !map_get(set, key);
    map_put(set, key, set);
    return is_new;
}

static void note_cell(struct column_traits *traits, const char *cell)
{
    double number;
    if (!cell_number(cell, &number)) {
        traits->has_text = true;
        return;
    }
    traits->has_measure |= number < 0 || number != floor(number);
    traits->has_marks |= cell[strspn(cell, "0123456789")] != '\0';
    traits->low = traits->seen.count ? MIN(traits->low, number) : number;
    traits->high = traits->seen.count ? MAX(traits->high, number) : number;
    traits->has_repeats |= !add_to_set(&traits->seen, hash_text(cell, 0));
}

static bool note_row(void *context, const struct row *row)
{
    struct table_traits *traits = context;
    note_cell(&traits->first, row_cell(row, 0));
    note_cell(&traits->last, row_cell(row, traits->last_place));
    traits->shares_places |=
        !add_to_set(&traits->places, hash_text(row_cell(row, 1), hash_text(row_cell(row, 2), 0)));
    return ++traits->rows <= NODE_LIMIT;
}

/* Whether the column looks like a numbering of the rows, perhaps with gaps. */
static bool is_numbering(const struct column_traits *traits, size_t rows)
{
    return !traits->has_text && !traits->has_measure &&
           traits->high - traits->low < 2 * (double)rows;
}

/* The same, in plain digits and with no number twice. */
static bool could_be_ids(const struct column_traits *traits, size_t rows)
{
    return rows > 1 && is_numbering(traits, rows) && !traits->has_repeats && !traits->has_marks;
}

static bool refuse_ambiguous(const struct table_reader *table, const char *one, const char *other,
                             struct error *error)
{
    return refuse_at(error, import_origin(table->import, table->first.line),
                     "without a header, the columns could be `%s` or `%s`; add a header, or name "
                     "them in order, as in `field.columns: [x, y, z]`",
                     one, other);
}

static bool warn_of_guess(const struct table_reader *table, const char *guess, const char *reason)
{
    const struct import *import = table->import;
    append_warning(import->pool, import->warnings,
                   "%s:%d: the columns are taken for `%s`, %s; a header or field.columns settles "
                   "what they are",
                   import->source->path, table->first.line, guess, reason);
    return true;
}

static bool decide(const struct table_reader *table, const struct table_traits *traits,
                   bool *has_ids, struct error *error)
{
    const struct column_traits *first = &traits->first;
    const struct column_traits *last = &traits->last;
    if (table->first.count == 2) {
        *has_ids = false;
        return traits->rows < 3 || !could_be_ids(first, traits->rows) || last->low == last->high ||
               warn_of_guess(table, "x y", "although the first could hold ids");
    }
    *has_ids = first->has_text || !first->has_measure;
    if (first->has_text && first->has_measure && table->first.count == 3)
        return refuse_ambiguous(table, "id x y", "x y z", error);
    if (first->has_text || is_numbering(first, traits->rows))
        return true;
    if (table->first.count == 4 && !*has_ids)
        return refuse_ambiguous(table, "id x y z", "x y z id", error);
    if (table->first.count == 4)
        return !could_be_ids(last, traits->rows) ||
               warn_of_guess(table, "id x y z", "although the last looks more like ids");

    if (!*has_ids) {
        if (could_be_ids(last, traits->rows))
            return refuse_ambiguous(table, "x y z", "x y id", error);
        return warn_of_guess(table, "x y z", "since the first holds no ids");
    }
    /* As `id x y`, a flat field of `x y z` would stand on one line, or its nodes on each other. */
    if (first->has_marks || first->has_repeats || traits->shares_places ||
        (traits->rows > 2 && last->low == last->high))
        return refuse_ambiguous(table, "id x y", "x y z", error);
    return warn_of_guess(table, "id x y", "although the ids are far apart and could be x");
}

bool bare_positions_have_ids(const struct table_reader *table, bool *has_ids, struct error *error)
{
    const struct row *row = &table->first;
    double number;
    if (row->count < 2 || row->count > 4 ||
        !(row_looks_like_data(row) || cell_number(row->cells[0], &number)))
        return table_refuse_layout(table, "id x y [z]", formats_read(FILE_OF_POSITIONS), error);

    struct pool *scratch = pool_create();
    struct table_traits traits = {.first.seen.pool = scratch,
                                  .last.seen.pool = scratch,
                                  .last_place = (int)row->count - 1,
                                  .places.pool = scratch};
    table_look_ahead(table, note_row, &traits);
    bool decided = decide(table, &traits, has_ids, error);
    pool_destroy(scratch);
    return decided;
}
