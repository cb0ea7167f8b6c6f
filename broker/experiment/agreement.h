/* What a claim is compared with, how it is measured, and whether its result agrees with the paper.
 *
 * Agreement is separate from the verdict. A claim's own band may be centred on a reference model,
 * so the claim can be in its band and still contradict the paper. */
#pragma once

#include "broker/experiment/claims.h"

/* The values of a claim's `compared_with`, and of an outcome's `method`. Each `help` is the wording
 * for a reader. */
extern const struct choice comparisons[], methods[];

/* Sets the claim's `compared_with`, `method` and `paper_band`. Its `accept` must have been read. */
bool agreement_prepare(struct pool *pool, struct claim *claim, struct error *error);

/* Returns a flag, or a null if the claim has no band from the paper or `measured` is a null. */
struct value *agreement_judge(struct pool *pool, const struct claim *claim,
                              const struct value *measured);

/* Returns the stated cause of a disagreement, or NULL. The cause under `differs` counts only if the
 * verdict confirms it. */
const char *agreement_cause(const struct claim *claim, const char *verdict);

/* Adds `compared_with`, `method` and `paper_band` to an outcome, and null `agrees_with_paper` and
 * `cause`. */
void agreement_describe(struct pool *pool, const struct claim *claim, struct value *outcome);

/* Sets those two in an outcome that has its verdict. */
void agreement_record(struct pool *pool, const struct claim *claim, struct value *outcome);
