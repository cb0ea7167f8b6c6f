/* Reads and checks claims files. A claim is one result from a paper, with a way to measure it and a
 * band of acceptable values. The manual describes the format. */
#pragma once

#include "broker/experiment/band.h"
#include "broker/experiment/design.h"
#include "lib/results/queries.h"
#include "lib/settings/key.h"

struct claim {
    const char *name;       /* prefixed with its group's name, as in "greedy.fill.1-4s" */
    struct value *group;    /* the group is its file: {name, title, source, quick} */
    struct value *settings; /* the claim's keys, checked */
    struct sources *sources;
    size_t seed_limit; /* it uses no more of its scenario's seeds; 0 sets no limit */

    /* claim_prepare fills in these. */
    const struct design *design; /* NULL for a claim about a model alone */
    bool *covers;                /* by combination of the design: whether the claim uses it */
    struct sql_query query;
    struct value *columns; /* of the query: a list of names */
    const char *column;    /* the one that holds the value */

    /* claim_read_bands fills in these. */
    struct value *evaluations; /* of the models: rows of results; or a curve's points */
    struct band *accept;       /* or NULL */
    /* The band `differs.expect`, for a known difference from the paper; or NULL. */
    struct band *expected_instead;
    struct band *paper_band;            /* the results that agree with the paper, or NULL */
    const char *compared_with, *method; /* see agreement.h */
};

/* A set of claims. Initialise it as `{.pool = pool}`. */
struct claims {
    struct pool *pool;
    struct claim *all;
    size_t count;
    struct map designs; /* so that claims about one scenario share its runs */
};

/* The keys that say what to measure, and in which runs. */
extern const struct key measure_keys[];

/* How many of `metric`, `query` and `sql` the settings have. */
int measures_in(const struct value *claim);

/* Adds every file built into the program whose name is configs/papers/...claims.yaml. */
bool claims_add_built_in(struct claims *claims, struct error *error);
bool claims_add_file(struct claims *claims, const char *path, struct error *error);

/* Evaluates the claim's models and reads its bands, without reading its scenario. A second call
 * does nothing. */
bool claim_read_bands(struct pool *pool, struct claim *claim, struct error *error);

/* The part of claim_prepare that reads `measure_keys`, and no others. */
bool claim_prepare_runs(struct claims *claims, struct claim *claim, const char *seeds,
                        struct error *error);

/* Prepares a claim, and finds every error that can be found without running it. `seeds` replaces
 * the scenario's seeds, or is NULL. */
bool claim_prepare(struct claims *claims, struct claim *claim, const char *seeds,
                   struct error *error);
