/* The one rule for whether a reading is recoverable: its right bytes can be rebuilt from what some
 * memories hold. Fates, lifetimes, requests, robustness and the blast map all ask here.
 *
 * - A whole copy gives its reading unless it is damaged.
 * - Fragments give theirs when the decoder of lib/coding/erasure.h would. A fragment number whose
 *   copies disagree counts as missing, and each wrong number uses up a right one to outvote it. So
 *   the right numbers less the wrong ones must be at least the code's n. To lose a wrong fragment
 *   can therefore make a reading recoverable again.
 * - Linear codewords give the readings that the undamaged ones among them determine.
 */
#pragma once

#include "lib/base/geometry.h"
#include "lib/coding/linear.h"
#include "lib/wire/copies.h"
#include "lib/wire/values.h"

/* A place in the order of a run. At one instant the faults come first, by their ids, and then the
 * nodes' turns. */
struct moment {
    time_us at;
    int64_t order;
};

#define MOMENT_NEVER ((struct moment){TIME_NEVER, 0})

#define FIRST_TURN_ORDER ((int64_t)1 << 40)

static inline struct moment moment_before(time_us at)
{
    return (struct moment){at, 0};
}

static inline struct moment moment_after(time_us at)
{
    return (struct moment){at, INT64_MAX};
}

static inline bool is_earlier(struct moment a, struct moment b)
{
    return a.at != b.at ? a.at < b.at : a.order < b.order;
}

static inline struct moment earlier_of(struct moment a, struct moment b)
{
    return is_earlier(b, a) ? b : a;
}

static inline bool is_of_fault(struct moment moment)
{
    return moment.order < FIRST_TURN_ORDER;
}

/* A copy, fragment or codeword in one node's memory, for as long as its bytes stayed the same. */
struct holding {
    int64_t row;                 /* its id in `copies` or `codewords` */
    size_t node;                 /* an index into the run's nodes */
    int fragment;                /* WHOLE_COPY, CODEWORD, or a fragment's number */
    size_t reading;              /* of a copy or fragment: an index into its group's readings */
    const uint8_t *coefficients; /* of a codeword */
    uint32_t checksum;
    bool sound;     /* its bytes are right */
    bool collected; /* a mule or a sink took it out of the network */

    struct moment from, until;
    const char *cause; /* of its end, or NULL */
    int64_t fault_id;  /* of its end, or 0 */
};

static inline bool is_held_at(const struct holding *holding, struct moment moment)
{
    return !is_earlier(moment, holding->from) && is_earlier(moment, holding->until);
}

struct sensed_reading {
    item_id id;
    const char *app;
    int64_t key;
    size_t source; /* an index into the run's nodes */
    time_us created_at;
    struct attributes attributes;
    size_t place; /* among a generation's coefficients */
    bool spoilt;  /* it was damaged before it was coded, so its codewords give the wrong bytes */
};

/* Readings that are rebuilt together, with all that was ever stored of them: one reading with its
 * copies and fragments, or a generation of readings with its codewords. */
struct group {
    struct sensed_reading *readings;
    size_t reading_count;
    struct holding *holdings; /* ordered by fragment, so whole copies first and codewords last */
    size_t holding_count;
    int needed; /* distinct fragments */

    /* Only in a generation. */
    struct linear_code code;
    struct linear_decoder *decoder;
    uint8_t *scratch_word;
};

/* Says for each of the group's readings whether the holdings marked `usable` give it, and returns
 * how many they give. `recoverable` may be NULL. For one reading this is linear in the holdings; a
 * generation takes a Gaussian elimination. */
size_t group_recover(const struct group *group, const bool *usable, bool *recoverable);

/* Adds a holding of a generation to its decoder, unless it is damaged. */
void group_decode(const struct group *group, const struct holding *holding);

/* Whether losing a holding can only do harm. It is so unless a fragment is wrong. */
bool group_is_monotone(const struct group *group);

/* Puts holdings in the order that a group needs. */
void holdings_sort(struct holding *holdings, size_t count);
