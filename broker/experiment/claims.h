/* What the papers claim, as data: docs/experiments.md describes the files. */
#pragma once

#include "broker/experiment/band.h"
#include "broker/experiment/design.h"
#include "lib/results/queries.h"

struct claim {
    const char *name;       /* with its group's in front: "greedy.fill.1-4s" */
    struct value *group;    /* {name, title, source, quick} */
    struct value *settings; /* the claim's keys, checked */
    struct sources *sources;

    /* claim_prepare fills in the rest. */
    const struct design *design; /* NULL for a claim about a model alone */
    bool *covers;                /* for each combination */
    struct query query;
    struct value *columns;     /* of the query: a list of names */
    const char *column;        /* the one that holds the value */
    struct value *evaluations; /* of the models: rows of results */
    struct band *accept, *instead;
};

/* Start one as `{.pool = pool}`. */
struct claims {
    struct pool *pool;
    struct claim *all;
    size_t count;
    struct map designs; /* so that claims about one scenario share its runs */
};

/* Adds every file built into the program whose name is configs/papers/...claims.yaml. */
bool claims_add_built_in(struct claims *claims, struct error *error);
bool claims_add_file(struct claims *claims, const char *path, struct error *error);

/* Finds all that is wrong with a claim short of running it. `seeds` replaces the scenario's, or is
 * NULL. */
bool claim_prepare(struct claims *claims, struct claim *claim, const char *seeds,
                   struct error *error);
