/* An oracle gives a scheme knowledge that a real sensor would lack. It is the only way in which the
 * broker tells a node anything that the node did not hear by radio. The help of the scheme or of
 * its keys must say that it uses one.
 *
 * An oracle's functions are in their scheme's folder, but the broker runs them.
 */
#pragma once

#include "lib/wire/briefing.h"

/* Facts that several schemes use. The broker puts each in every node's `briefing->given`. */
enum grant {
    GRANT_ROSTER = 1, /* "roster": the id and position of every node */
};

/* The whole field, as an oracle sees it. */
struct field_view {
    struct pool *pool; /* lasts as long as the run */
    const struct value *scenario;
    struct area area;
    const struct briefing *nodes; /* by id, with their roles and first positions */
    size_t count, deployed;       /* mules come last, and are not deployed */

    /* These are set only during the run, and not for `brief`. */
    time_us now;
    const bool *alive;
    const void *ledger;
    size_t (*copies_held)(const void *ledger, size_t node);
    size_t item_cost; /* of the smallest copy, in the unit of `memory` */
};

/* Every member is optional. */
struct oracle {
    /* Returns the facts that the scheme needs, as a set of `enum grant`. */
    unsigned (*grants)(const struct value *scenario);

    /* Runs before the run, and returns facts that only this scheme uses, or NULL. Every node finds
     * them as "oracle" in `briefing->given`. */
    struct value *(*brief)(const struct field_view *field);

    /* During the run: the answer to platform_ask_oracle. `state` starts as zeros, and is kept from
     * one question to the next. It sets `mistake` to what the scheme must change, or to NULL. */
    int64_t (*answer)(const struct field_view *field, void *state, struct bytes question,
                      const char **mistake);
    size_t state_size;
};
