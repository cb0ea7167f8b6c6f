/* Mules as the broker sees them: sites at the end of the field, and what each is told. */
#pragma once

#include "broker/world/plan.h"

/* Checks and completes the mules of `collect`, and adds their sites at their bases. Their ids
 * follow `last_id`, and their labels are mule1, mule2 and so on. */
bool mules_place(struct pool *pool, const struct scenario *scenario, struct field *field,
                 int64_t last_id, struct error *error);

/* Each mule's entry in `collect`, in the order of their sites. */
struct mule_post {
    size_t entry;
    size_t share; /* its place among the mules of that entry */
    const struct value *settings;
};

/* Walks the mules: start `post` as {0}. */
bool mules_next(const struct value *scenario, struct mule_post *post);
