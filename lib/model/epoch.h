/* How long Dynamic DCS keeps an item: Cuevas et al., §4.3.
 *
 * A copy is lost when its node has been a home `slots` more times. The paper's sum for this is off
 * by one at both ends, and its lifetime diverges; these are the corrected forms.
 */
#pragma once

#include "lib/base/units.h"

struct rotation_model {
    int64_t nodes;
    int64_t replicas; /* homes in each epoch, from 1 to `nodes` */
    int64_t slots;    /* epochs of data that a node holds, at least 1 */
};

/* The chance that every copy is gone after this many epochs. */
double model_overwritten(struct rotation_model rotation, int64_t epochs);

/* Both in epochs. */
double model_mean_lifetime(struct rotation_model rotation);
int64_t model_median_lifetime(struct rotation_model rotation);

/* The fewest replicas that make model_overwritten least. Linear in `nodes` at worst. */
int64_t model_best_replicas(int64_t nodes, int64_t slots, int64_t epochs);
