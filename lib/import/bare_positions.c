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
    struct column_traits first, third;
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
    note_cell(&traits->third, row_cell(row, 2));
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
    const struct column_traits *third = &traits->third;
    *has_ids = first->has_text || !first->has_measure;
    if (first->has_text && first->has_measure && table->first.count == 3)
        return refuse_ambiguous(table, "id x y", "x y z", error);
    if (first->has_text || is_numbering(first, traits->rows))
        return true;
    if (table->first.count == 4)
        return *has_ids || refuse_ambiguous(table, "id x y z", "x y z id", error);

    if (!*has_ids) {
        if (traits->rows > 1 && is_numbering(third, traits->rows) && !third->has_repeats &&
            !third->has_marks)
            return refuse_ambiguous(table, "x y z", "x y id", error);
        return warn_of_guess(table, "x y z", "since the first holds no ids");
    }
    /* As `id x y`, a flat field of `x y z` would stand on one line, or its nodes on each other. */
    if (first->has_marks || first->has_repeats || traits->shares_places ||
        (traits->rows > 2 && third->low == third->high))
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
    *has_ids = false;
    if (row->count == 2)
        return true;

    struct pool *scratch = pool_create();
    struct table_traits traits = {
        .first.seen.pool = scratch, .third.seen.pool = scratch, .places.pool = scratch};
    table_look_ahead(table, note_row, &traits);
    bool decided = decide(table, &traits, has_ids, error);
    pool_destroy(scratch);
    return decided;
}
