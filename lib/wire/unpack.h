/* Reads msgpack that may be damaged or not ours. */
#pragma once

#include "lib/base/units.h"

#include <msgpack.h>

/* Parses exactly one object. It lives in the zone, until the zone's next use, and in the input. */
bool unpack(msgpack_zone *zone, struct bytes input, msgpack_object *object);

/* Takes the elements of an array in order. The error is sticky, and gives zeros. */
struct elements {
    const msgpack_object *next;
    size_t left;
    bool failed;
};

struct elements elements_of(const msgpack_object *array);
const msgpack_object *take_object(struct elements *elements);
int64_t take_whole(struct elements *elements);
double take_number(struct elements *elements);
struct bytes take_bytes(struct elements *elements);

/* Whether all were taken, and each was of the kind asked for. */
static inline bool elements_done(const struct elements *elements)
{
    return !elements->failed && elements->left == 0;
}
