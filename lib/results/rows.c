#include "lib/results/rows.h"

#include "lib/base/json.h"

#include <math.h>

static const char *cell_text(struct pool *pool, const struct value *cell)
{
    if (cell->kind == VALUE_NULL)
        return "-";
    if (cell->kind == VALUE_NUMBER)
        return pool_printf(pool,
                           fabs(cell->number) >= 1e6 && fabs(cell->number) < 1e15 ? "%.0f" : "%.6g",
                           cell->number);
    if (cell->kind != VALUE_TEXT)
        return json_text(pool, cell, JSON_ONE_LINE);
    for (const char *c = cell->text; *c; c++)
        if ((unsigned char)*c < ' ')
            return json_text(pool, cell, JSON_ONE_LINE);
    return cell->text;
}

static size_t characters_in(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += (*text & 0xc0) != 0x80;
    return count;
}

void rows_write_table(struct buffer *out, const struct value *rows)
{
    if (rows->count == 0)
        return;
    struct pool *scratch = pool_create();
    const struct value *first = value_at(rows, 0);
    size_t columns = first->count;
    const char **texts = NEW_ARRAY(scratch, const char *, (rows->count + 1) * columns);
    size_t *widths = NEW_ARRAY(scratch, size_t, columns);
    bool *wordy = NEW_ARRAY(scratch, bool, columns);

    for (size_t line = 0; line <= rows->count; line++) {
        for (size_t i = 0; i < columns; i++) {
            const struct value *cell = line ? value_at(value_at(rows, line - 1), i) : NULL;
            const char *text = cell ? cell_text(scratch, cell) : first->members[i].name;
            texts[line * columns + i] = text;
            widths[i] = MAX(widths[i], characters_in(text));
            wordy[i] |= cell && cell->kind >= VALUE_TEXT;
        }
    }
    for (size_t line = 0; line <= rows->count; line++) {
        for (size_t i = 0; i < columns; i++) {
            const char *text = texts[line * columns + i];
            int padding = (int)(widths[i] - characters_in(text));
            buffer_printf(out, "%*s%s%*s", (i ? 2 : 0) + (wordy[i] ? 0 : padding), "", text,
                          wordy[i] && i + 1 < columns ? padding : 0, "");
        }
        buffer_printf(out, "\n");
    }
    pool_destroy(scratch);
}
