/* The chance of getting coded readings back.
 *
 * For an n-of-m code whose holders each draw one of the m fragments at random, this is §4.1.3 of
 * the thesis. Its alternating sums cancel, so we follow the number of distinct fragments holder by
 * holder instead, in n steps for each.
 */
#pragma once

#include "lib/base/units.h"

enum { MODEL_FRAGMENT_LIMIT = 255 };

/* The two add up to 1. Each is summed apart, so that it keeps its digits down to 1e-300. */
struct recovery_chance {
    double probability;
    double failure;
};

/* With this many holders alive; none if it is negative. 1 <= n <= m <= MODEL_FRAGMENT_LIMIT. */
struct recovery_chance model_recovery(int n, int m, int64_t holders);

/* Eqs. 4.2 and 4.3: a producer and its neighbours hold fragments, and `faults` of them die. Each of
 * the other nodes is a neighbour with chance density / nodes; 0 nodes is a field without end. */
struct recovery_chance model_one_hop_recovery(int n, int m, double density, int64_t nodes,
                                              int64_t faults);

/* The fewest live holders whose probability reaches the target, which is above 0 and below 1. */
int64_t model_fewest_holders(int n, int m, double target);

/* That `codewords` uniformly random vectors over GF(2^bits) determine all the readings. */
struct recovery_chance model_full_rank(int64_t readings, int64_t codewords, int bits);
