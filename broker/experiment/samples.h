/* Makes the runs that some claims need, and gathers what each claim measures in them. A curve of a
 * paper's figure is measured as a claim is.
 *
 * Each run is made once, however many claims share it. A worker process runs the claims' queries
 * while the results are in its memory, so nothing is written to disk.
 */
#pragma once

#include "broker/experiment/claims.h"
#include "broker/experiment/sweep.h"

struct reproduce_options {
    size_t jobs;
    const char *seeds; /* in place of the scenarios', or NULL */
    bool quick;
    bool dry; /* check the claims, and run nothing */
    struct progress_callbacks callbacks;
};

/* The caller sets the first four members. The claims must have been prepared. */
struct reproduction {
    struct pool *pool;
    struct claim *const *claims;
    size_t claim_count;
    const struct reproduce_options *options;
    struct claim_run *runs;
    size_t run_count;
};

/* Lists the runs and, unless the options say `dry`, makes them. */
bool reproduction_run(struct reproduction *reproduction, struct error *error);

/* A claim uses this many of its design's seeds, from the first. */
size_t reproduction_seeds_of(const struct reproduction *reproduction, const struct claim *claim);
size_t reproduction_runs_of(const struct reproduction *reproduction, const struct claim *claim);

struct samples {
    struct value *rows; /* of the table `samples`, which the manual describes */
    int64_t runs_with_value;
    const char *failure; /* of one of the runs, or NULL */
};

/* The samples of the claim at that index. */
struct samples reproduction_samples(const struct reproduction *reproduction, size_t index);

/* Samples without values, on which SQL can be tried before any run. */
struct value *samples_blank(struct pool *pool, const struct claim *claim);

#define MEAN "iif(max(typeof(value)) = 'text', group_concat(DISTINCT value), avg(value))"

/* A mean that is NULL if any of its values is. Otherwise a run that gave no value, such as one
 * whose memory never filled, would silently drop out and bias a verdict. */
#define STRICT_MEAN "iif(count(value) < count(*), NULL, " MEAN ")"

/* Asks the claim's `across` query, or else the SQL `otherwise`, of the tables `samples`, `runs` and
 * `means`. `over_seeds` is MEAN or STRICT_MEAN. */
bool samples_ask(struct pool *pool, const struct claim *claim, const struct value *samples,
                 const char *over_seeds, const char *otherwise, struct query_result *answer,
                 struct error *error);
