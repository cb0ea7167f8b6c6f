/* Formats the outcomes of `reproduce` as text or as Markdown. */
#pragma once

#include "broker/experiment/claims.h"
#include "lib/base/buffer.h"

/* Writes the tally, a table of the outcomes, any remarks on them, and a count of each verdict. */
void verdicts_write(struct buffer *out, const struct value *outcomes);

/* Writes a new version of the Markdown page `before`: its introduction unchanged, the tally, and
 * then a table for each group of claims. A claim that is not among the outcomes keeps the row that
 * it had, and that row counts in the tally. The bands of all the claims must have been read. */
void verdicts_write_page(struct buffer *out, const char *before, const struct claims *claims,
                         const struct value *outcomes);

size_t verdicts_count(const struct value *outcomes, const char *verdict);
