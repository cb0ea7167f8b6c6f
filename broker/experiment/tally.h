/* Sums up rows of claims, for the terminal or in Markdown. */
#pragma once

#include "broker/experiment/claim_row.h"

struct tally {
    const struct claim_row *rows;
    size_t count;
    bool markdown;
};

/* Writes how many claims of each kind agree with the paper, every disagreement under its cause, and
 * every claim that fails. */
void tally_write(struct buffer *out, const struct tally *tally);

/* Lists each oracle and each analysis with the claims that rest on it. */
void tally_write_assumptions(struct buffer *out, const struct tally *tally);
