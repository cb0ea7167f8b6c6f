/* Turns a file, however it was saved, into UTF-8 with LF line ends. */
#pragma once

#include "lib/import/source.h"

/* Reads UTF-8 and UTF-16, with or without a byte-order mark. A file with no sign of
 * either is taken for Windows-1252. Any of them may be packed with gzip. Control characters are
 * refused, since they mean that the file is not text. A Markdown fence around it is removed. */
char *text_decode(struct pool *pool, const struct source *source, struct error *error);

/* Skips blanks, and lines that begin with '#' or "//". It adds the lines that it passes to `line`.
 */
const char *text_skip_comments(const char *text, int *line);

/* If text_decode would have to guess Windows-1252, returns a warning that shows a word as it would
 * be read. Otherwise returns NULL. */
const char *text_encoding_warning(struct pool *pool, const struct source *source);
