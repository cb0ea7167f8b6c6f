#include "lib/import/header.h"

#include <ctype.h>
#include <string.h>

/* "X (m)", "x_m" and "Node ID" become "x", "xm" and "nodeid". */
static void simplify(const char *heading, char *simple, size_t size)
{
    size_t length = 0;
    for (; *heading && length < size - 1; heading++) {
        if (strcmp(heading, "(m)") == 0 || strcmp(heading, "[m]") == 0)
            break;
        if (isalnum((unsigned char)*heading) || (unsigned char)*heading >= 0x80)
            simple[length++] = (char)tolower((unsigned char)*heading);
    }
    simple[length] = '\0';
}

/* The place of a simplified heading among names such as "east|easting", or -1. */
static int rank_among(const char *names, const char *simple)
{
    size_t wanted = strlen(simple);
    for (int rank = 0; names && *names; rank++) {
        size_t length = strcspn(names, "|");
        if (length == wanted && strncmp(names, simple, length) == 0)
            return rank;
        names += length + (names[length] == '|');
    }
    return -1;
}

int header_place(const struct row *header, const struct table_column *column)
{
    char name[64];
    simplify(column->name, name, sizeof name);
    int place = COLUMN_ABSENT;
    int best = 0;
    for (size_t i = 0; i < header->count; i++) {
        char simple[64];
        simplify(header->cells[i], simple, sizeof simple);
        bool exact = strcmp(simple, name) == 0;
        int rank = exact ? -1 : rank_among(column->aliases, simple);
        if ((!exact && rank < 0) || (place != COLUMN_ABSENT && rank > best))
            continue;
        place = place != COLUMN_ABSENT && rank == best ? COLUMN_TWICE : (int)i;
        best = rank;
    }
    return place;
}

bool header_is_complete(const struct row *row, const struct table_column *columns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!columns[i].optional && header_place(row, &columns[i]) == COLUMN_ABSENT)
            return false;
    return true;
}

/* Where spaces separate the cells, "x (m)" has been cut in two. Copies of the row do not change. */
static void rejoin_units(struct pool *pool, struct row *row)
{
    char **joined = NEW_ARRAY(pool, char *, row->count + 1);
    size_t kept = 0;
    for (size_t i = 0; i < row->count; i++) {
        char *cell = row->cells[i];
        if (kept > 0 && *cell && strchr("([", *cell) && strchr(")]", cell[strlen(cell) - 1]))
            joined[kept - 1] = pool_printf(pool, "%.200s %s", joined[kept - 1], cell);
        else
            joined[kept++] = cell;
    }
    row->cells = joined;
    row->count = kept;
}

/* Drops the first word of "Columns: id x y", and says whether there was one. */
static bool drop_caption(struct row *row)
{
    char *colon = row->count > 0 ? strchr(row->cells[0], ':') : NULL;
    if (!colon)
        return false;
    row->cells[0] = colon + 1 + strspn(colon + 1, " ");
    if (!*row->cells[0]) {
        row->cells++;
        row->count--;
    }
    return true;
}

static bool is_prose(const struct row *row)
{
    static const struct table_column small_word = {
        "and", "or|in|of|are|is|the|then|with|for|as|by|at|on|a|an|each|per"};
    return header_place(row, &small_word) != COLUMN_ABSENT || row_numbers(row) > 0;
}

static size_t known_headings(const struct row *row, const struct table_column *columns,
                             size_t count)
{
    size_t known = 0;
    for (size_t i = 0; i < count; i++)
        known += header_place(row, &columns[i]) != COLUMN_ABSENT;
    return known;
}

bool header_is_doubtful(const struct row *header, const struct table_column *columns, size_t count)
{
    if (!header->comment || header->count > count ||
        known_headings(header, columns, count) == header->count)
        return false;
    for (size_t i = 0; i < count; i++) {
        int place = header_place(header, &columns[i]);
        if (place >= 0 && (size_t)place != i)
            return true;
    }
    return false;
}

/* A comment is a header if it holds nothing else, as "# id x y" does, or has a heading for each
 * cell of the data. "# x and y, metres" and "# x y coordinates" are not. */
static bool is_commented_header(const struct row *row, const struct table_column *columns,
                                size_t count, size_t width)
{
    static const struct table_column title_word = {
        "positions",
        "coordinates|coords|locations|metres|meters|nodes|motes|sensors|links|edges|list|table"};
    if (!header_is_complete(row, columns, count) ||
        (header_is_doubtful(row, columns, count) &&
         header_place(row, &title_word) != COLUMN_ABSENT))
        return false;
    return known_headings(row, columns, count) == row->count ||
           (row->count == width && !is_prose(row));
}

/* People do not always separate the headings in a comment as they do the data. */
static bool read_comment(struct pool *pool, const struct row *comment, char separator,
                         const struct table_column *columns, size_t count, size_t width,
                         struct row *header)
{
    const char *text = comment->text + strspn(comment->text, "#%/ \t");
    char *line = pool_printf(pool, "#%.*s", (int)strcspn(text, "\n"), text);
    const char separators[] = {separator, ',', ';', '\t', '|', ' '};
    for (size_t i = 0; i < COUNT_OF(separators); i++) {
        struct cell_cursor cursor = {line, {.line = comment->line}, separators[i]};
        struct row row;
        struct error ignored;
        if (!cells_next_row(&cursor, pool, &row, &ignored))
            continue;
        if (separators[i] == ' ')
            rejoin_units(pool, &row);
        bool is_title = drop_caption(&row) && row.count < width; /* "Lab: x y", over `id x y` */
        if (row.count > 0 && !is_title && is_commented_header(&row, columns, count, width)) {
            *header = row;
            return true;
        }
    }
    return false;
}

bool header_find(struct cell_cursor *cursor, struct pool *pool, const struct table_column *columns,
                 size_t count, struct row *header, struct row *first, struct error *error)
{
    enum { TITLE_ROW_LIMIT = 50, COMMENT_LIMIT = 1000 };
    struct cell_cursor ahead = *cursor;
    struct row *comments = NULL;
    size_t comment_count = 0;
    *header = *first = (struct row){0};
    struct row row;
    for (int rows = 0; rows < TITLE_ROW_LIMIT; rows += !row.comment) {
        if (!cells_next_row(&ahead, pool, &row, error))
            return false;
        if (!row.comment && first->count == 0)
            *first = row;
        if (row.count == 0 || row_looks_like_data(&row))
            break;
        if (cursor->separator == ' ' && !row.comment)
            rejoin_units(pool, &row);
        if (row.comment) {
            APPEND(pool, comments, comment_count, row);
        } else if (header_is_complete(&row, columns, count)) {
            *header = row;
            *cursor = ahead;
            return true;
        }
    }

    /* Of the comments, the one nearest to the data is tried first. */
    size_t width = row_looks_like_data(&row) ? row.count : first->count;
    for (size_t i = comment_count; i-- > 0 && comment_count - i <= COMMENT_LIMIT;) {
        bool below_data =
            first->count == width && first->count > 1 && first->line < comments[i].line;
        if (!below_data &&
            read_comment(pool, &comments[i], cursor->separator, columns, count, width, header)) {
            cursor->text = comments[i].text;
            cursor->origin.line = comments[i].line;
            break;
        }
    }
    return true;
}
