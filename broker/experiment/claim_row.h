/* A claim's result as a reader sees it. A row comes from a fresh outcome, or from the page that an
 * earlier run wrote, so a page that is renewed in parts can still be tallied whole. */
#pragma once

#include "broker/experiment/claims.h"
#include "lib/base/buffer.h"

/* In the order of the page's columns, which follow the claim's name. */
enum claim_cell {
    CELL_ABOUT,
    CELL_PAPER,
    CELL_REFERENCE,
    CELL_MEASURED,
    CELL_ACCEPT,
    CELL_SEEDS,
    CELL_VERDICT,
    CELL_COMPARED_WITH,
    CELL_METHOD,
    CELL_AGREES, /* "yes (BAND)", "no (BAND)" or "" */
    CELL_COUNT,
};

extern const char *const claim_cell_titles[CELL_COUNT];

/* No text is NULL, and none is escaped. */
struct claim_row {
    const char *name;
    const char *cells[CELL_COUNT];
    const char *remarks; /* the explanation, the note and any problem */
    const char *cause, *oracle, *analysis;
};

struct claim_row claim_row_of(struct pool *pool, const struct value *outcome);

/* Finds the claim's row in a page. A row that lacks the cells after the verdict gets them from the
 * figure that it shows. The claim's bands must have been read. */
bool claim_row_find(struct pool *pool, const char *page, const struct claim *claim,
                    struct claim_row *row);

/* Writes the row of a Markdown table to `table`, and any remarks to the list `notes`. */
void claim_row_write(struct buffer *table, struct buffer *notes, const struct claim_row *row);

bool claim_row_agrees(const struct claim_row *row);
bool claim_row_disagrees(const struct claim_row *row);
bool claim_row_has_other_seeds(const struct claim_row *row);

/* Returns the text on one line, with the characters escaped that could end a table's cell or start
 * a tag. */
const char *markdown_line(struct pool *pool, const char *text);
