/* Writes the parts of a self-contained HTML page, which needs no other file and no network.
 *
 * Each function escapes the text that it is given. A chart is embedded as an <img>, in which a
 * browser runs no script, and the page's Content Security Policy forbids every request.
 */
#pragma once

#include "lib/base/value.h"
#include "lib/report/chart.h"

void html_open(struct buffer *out, const char *title, const char *subtitle);
void html_close(struct buffer *out);

void html_text(struct buffer *out, const char *text);

/* `tag` is not escaped, so it must not come from a user. It may have attributes: "p
 * class=notice". */
void html_element(struct buffer *out, const char *tag, const char *text);

/* A number in large type, for a <div class=tiles>. */
void html_tile(struct buffer *out, const char *number, const char *label);

/* `rows` is a list of maps that all have the same names. */
void html_table(struct buffer *out, const struct value *rows);

void html_svg(struct buffer *out, struct bytes picture, const char *description);

/* Writes the chart. If gnuplot cannot draw it, writes the reason in its place and returns false. */
bool html_picture(struct buffer *out, const struct chart *chart, const char *description,
                  struct error *error);

/* JSON for the page's script, in an element of that id. */
void html_data(struct buffer *out, const char *id, const char *json);
