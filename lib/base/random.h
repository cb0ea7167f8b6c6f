/* Seeded random streams (SplitMix64).
 *
 * Each owner and purpose has a stream of its own, so one more draw in one place moves no draw in
 * any other.
 */
#pragma once

#include "lib/base/units.h"

struct random {
    uint64_t state;
};

struct random random_stream(uint64_t seed, uint64_t owner, const char *purpose);

uint64_t random_word(struct random *random);
void random_fill(struct random *random, uint8_t *data, size_t size);

/* Uniform in [0, bound), which must not be empty. */
uint64_t random_below(struct random *random, uint64_t bound);
time_us random_time(struct random *random, time_us bound);

/* Uniform in [0, 1). */
double random_unit(struct random *random);
bool random_chance(struct random *random, double probability);

/* The gap between Poisson arrivals, at least 1 µs. */
time_us random_gap(struct random *random, time_us mean);

/* The number of failures before the first success. The probability must be above 0. */
int64_t random_failures(struct random *random, double probability);

/* Standard normal. */
double random_normal(struct random *random);

/* Moves `wanted` of the `count` elements, drawn evenly, to the front. */
void random_pick(struct random *random, uint32_t *elements, size_t count, size_t wanted);
