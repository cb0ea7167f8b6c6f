/* Turns a file, however it was saved, into UTF-8 with LF line ends. */
#pragma once

#include "lib/import/source.h"

/* Reads UTF-8 and UTF-16, with or without a byte-order mark. Anything else is taken for
 * Windows-1252. Control characters are refused, since they mean that the file is not text. */
char *text_decode(struct pool *pool, const struct source *source, struct error *error);
