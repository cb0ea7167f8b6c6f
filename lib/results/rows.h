/* Prints rows, as database_query gives them, in aligned columns. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/value.h"

/* Numbers stand to the right, NULL is "-", and control characters are escaped. */
void rows_write_table(struct buffer *out, const struct value *rows);
