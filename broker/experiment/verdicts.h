/* The outcomes that `reproduce` gives, for a person. */
#pragma once

#include "broker/experiment/claims.h"
#include "lib/base/buffer.h"

/* A table, what there is to say about its rows, and a count of the verdicts. */
void verdicts_write(struct buffer *out, const struct value *outcomes);

/* The Markdown page `before`, with a table for each group of claims after its own opening. A claim
 * that is not among the outcomes keeps the row that it had. */
void verdicts_write_page(struct buffer *out, const char *before, const struct claims *claims,
                         const struct value *outcomes);

size_t verdicts_count(const struct value *outcomes, const char *verdict);
