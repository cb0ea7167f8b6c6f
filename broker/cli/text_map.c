#include "broker/cli/text_map.h"

#include "lib/base/geometry.h"
#include "lib/base/json.h"
#include "lib/base/terminal.h"

enum { TEXT_ROWS = 5, ROWS_BETWEEN_NODES = 2 };

/* The nodes that fall on one character of the map. */
struct cell {
    unsigned living, down, dead;
    double used_percent; /* summed over the living */
    char mark;           /* of a sink or a mule */
};

struct character_grid {
    struct area area;
    size_t columns, rows;
    struct cell *cells;
};

static struct area bounds_of(const struct value *nodes)
{
    struct point low = {INFINITY, INFINITY};
    struct point high = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < nodes->count; i++) {
        struct point at = {value_number(value_at(nodes, i), "x"),
                           value_number(value_at(nodes, i), "y")};
        low = (struct point){fmin(low.x, at.x), fmin(low.y, at.y)};
        high = (struct point){fmax(high.x, at.x), fmax(high.y, at.y)};
    }
    return (struct area){low.x, low.y, high.x - low.x, high.y - low.y};
}

static double smallest_step(const struct value *nodes, struct area area)
{
    double step = INFINITY;
    for (size_t i = 0; i < nodes->count; i++) {
        double across = value_number(value_at(nodes, i), "x") - area.x;
        double up = value_number(value_at(nodes, i), "y") - area.y;
        step = fmin(step, fmin(across > 0 ? across : INFINITY, up > 0 ? up : INFINITY));
    }
    return step;
}

/* Chooses the scale of the map. A character is about twice as tall as it is wide. If the nodes form
 * a grid that fits, they are put a whole number of rows apart, or the map would look uneven. */
static struct character_grid lay_out(struct pool *pool, const struct value *nodes,
                                     struct canvas canvas)
{
    struct character_grid grid = {.area = bounds_of(nodes)};
    double row_m = fmax(grid.area.height / MAX(canvas.rows - TEXT_ROWS - 1, 1),
                        2 * grid.area.width / MAX(canvas.columns - 2, 1));
    double step = smallest_step(nodes, grid.area);
    if (step >= row_m)
        row_m = step / fmin(floor(step / row_m), ROWS_BETWEEN_NODES);
    grid.rows = 1 + (size_t)lround(grid.area.height / row_m);
    grid.columns = 1 + (size_t)lround(2 * grid.area.width / row_m);
    grid.cells = NEW_ARRAY(pool, struct cell, grid.rows * grid.columns);
    return grid;
}

static size_t index_along(double offset, double extent, size_t count)
{
    return extent > 0 ? (size_t)lround(offset / extent * (double)(count - 1)) : 0;
}

static void place_node(const struct character_grid *grid, const struct value *node)
{
    size_t column =
        index_along(value_number(node, "x") - grid->area.x, grid->area.width, grid->columns);
    size_t row = index_along(value_number(node, "y") - grid->area.y, grid->area.height, grid->rows);
    struct cell *cell = &grid->cells[(grid->rows - 1 - row) * grid->columns + column];
    const struct value *used = value_find(node, "used_percent");
    if (value_find(node, "died_us")->kind != VALUE_NULL) {
        cell->dead++;
    } else if (value_is(node, "state", "down")) {
        cell->down++;
    } else if (value_is(node, "role", "sensor")) {
        cell->living++;
        cell->used_percent += used->kind == VALUE_NULL ? 100 : value_number(used, "");
    } else {
        cell->mark = value_is(node, "role", "mule") ? 'M' : 'S';
    }
}

struct glyph {
    const char *text, *meaning;
    int colour; /* of the terminal's 256 */
};

static const struct glyph glyphs[] = {
    {".", "empty", 244}, {"o", "under half", 33}, {"O", "over half", 43}, {"@", "full", 220},
    {"x", "dead", 196},  {"S", "sink", 201},      {"M", "mule", 201},     {"z", "down", 208},
};

static const struct glyph *glyph_for(const struct cell *cell)
{
    if (cell->mark)
        return &glyphs[cell->mark == 'S' ? 5 : 6];
    if (cell->down > cell->dead && cell->down >= cell->living)
        return &glyphs[7];
    if (cell->dead >= cell->living)
        return cell->dead ? &glyphs[4] : NULL;
    double used = cell->used_percent / cell->living;
    return &glyphs[(used > 0) + (used > 50) + (used >= 100)];
}

static void write_glyph(struct buffer *out, const struct glyph *glyph, bool colour)
{
    if (colour)
        buffer_printf(out, "\033[38;5;%dm%s\033[0m", glyph->colour, glyph->text);
    else
        buffer_printf(out, "%s", glyph->text);
}

static void write_heading(struct buffer *out, const struct value *run)
{
    const struct value *nodes = value_find(run, "nodes");
    size_t alive = 0;
    int64_t copies = 0;
    for (size_t i = 0; i < nodes->count; i++) {
        alive += value_find(value_at(nodes, i), "died_us")->kind == VALUE_NULL &&
                 !value_is(value_at(nodes, i), "state", "down");
        copies += value_whole(value_at(nodes, i), "copies");
    }
    char *name = json_text(out->pool, value_find(run, "name"), JSON_COMPACT);
    size_t shown = strnlen(name, 22);
    while ((name[shown] & 0xc0) == 0x80) /* do not cut a character in two */
        shown--;
    name[shown] = '\0';
    buffer_printf(
        out, "%s %s at %.1f of %.9g s: %zu of %zu alive, %lld copies\n\n",
        printable_text(out->pool, name), printable_text(out->pool, value_text(run, "status")),
        to_seconds(value_whole(run, "now_us")), to_seconds(value_whole(run, "duration_us")), alive,
        nodes->count, (long long)copies);
}

void text_map_field(struct buffer *out, const struct value *run, struct canvas canvas)
{
    const struct value *nodes = value_find(run, "nodes");
    write_heading(out, run);
    if (nodes->count == 0)
        return;
    struct character_grid grid = lay_out(out->pool, nodes, canvas);
    for (size_t i = 0; i < nodes->count; i++)
        place_node(&grid, value_at(nodes, i));

    for (size_t row = 0; row < grid.rows; row++) {
        for (size_t column = 0, blanks = 1; column < grid.columns; column++, blanks++) {
            const struct glyph *glyph = glyph_for(&grid.cells[row * grid.columns + column]);
            if (glyph) {
                buffer_printf(out, "%*s", (int)blanks, "");
                write_glyph(out, glyph, canvas.colour);
                blanks = (size_t)-1;
            }
        }
        buffer_printf(out, "\n");
    }
    for (size_t i = 0; i < COUNT_OF(glyphs); i++) {
        buffer_printf(out, "%s", i ? "  " : "\n");
        write_glyph(out, &glyphs[i], canvas.colour);
        buffer_printf(out, " %s", glyphs[i].meaning);
    }
    buffer_printf(out, "\n");
}
