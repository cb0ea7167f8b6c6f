#include "lib/report/html.h"

#include "lib/base/assets.h"
#include "lib/report/gnuplot.h"
#include "lib/results/rows.h"

void html_text(struct buffer *out, const char *text)
{
    for (; *text; text++) {
        if (strchr("<>&\"'", *text))
            buffer_printf(out, "&#%d;", *text);
        else
            buffer_append(out, text, 1);
    }
}

void html_element(struct buffer *out, const char *tag, const char *text)
{
    buffer_printf(out, "<%s>", tag);
    html_text(out, text);
    buffer_printf(out, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

void html_open(struct buffer *out, const char *title, const char *subtitle)
{
    buffer_printf(out, "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
                       "<meta name=viewport content='width=device-width, initial-scale=1'>\n"
                       "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
                       "img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                       "<link rel=icon href='data:,'>\n");
    html_element(out, "title", title);
    buffer_printf(out, "<style>\n%s</style>\n<main>\n", asset_text("lib/report/page.css"));
    html_element(out, "h1", title);
    html_element(out, "p class=subtitle", subtitle);
}

void html_close(struct buffer *out)
{
    buffer_printf(out, "<footer>Written by motebed %s.</footer>\n</main>\n</html>\n",
                  build_version);
}

void html_tile(struct buffer *out, const char *number, const char *label)
{
    buffer_printf(out, "<div>");
    html_element(out, "strong", number);
    html_element(out, "span", label);
    buffer_printf(out, "</div>\n");
}

void html_table(struct buffer *out, const struct value *rows)
{
    if (rows->count == 0)
        return;
    const struct value *first = value_at(rows, 0);
    buffer_printf(out, "<div class=table><table>\n<tr>");
    for (size_t i = 0; i < first->count; i++)
        html_element(out, "th", first->members[i].name);
    for (size_t line = 0; line < rows->count; line++) {
        buffer_printf(out, "<tr>");
        for (size_t i = 0; i < first->count; i++) {
            enum { SHORT_TEXT = 40 };
            const char *text = cell_text(out->pool, value_at(value_at(rows, line), i));
            html_element(out, strlen(text) > SHORT_TEXT ? "td class=long" : "td", text);
        }
    }
    buffer_printf(out, "</table></div>\n");
}

void html_svg(struct buffer *out, struct bytes picture, const char *description)
{
    buffer_printf(out, "<img alt=\"");
    html_text(out, description);
    buffer_printf(out, "\" src=\"data:image/svg+xml,");
    for (const uint8_t *c = picture.data; c < picture.data + picture.size; c++) {
        if (*c < ' ' || *c > '~' || strchr("%#&\"<", *c))
            buffer_printf(out, "%%%02x", *c);
        else
            buffer_append(out, c, 1);
    }
    buffer_printf(out, "\">\n");
}

bool html_picture(struct buffer *out, const struct chart *chart, const char *description,
                  struct error *error)
{
    struct buffer picture = {.pool = out->pool};
    if (!gnuplot_draw(&picture, chart, PICTURE_SVG, error)) {
        html_element(out, "p class=notice", error->message);
        return false;
    }
    html_svg(out, buffer_bytes(&picture), description);
    buffer_release(&picture);
    return true;
}

void html_data(struct buffer *out, const char *id, const char *json)
{
    buffer_printf(out, "<script type=application/json id=%s>", id);
    for (; *json; json++) {
        if (*json == '<') /* a </script> in the data would end the element */
            buffer_printf(out, "\\u003c");
        else
            buffer_append(out, json, 1);
    }
    buffer_printf(out, "</script>\n");
}
