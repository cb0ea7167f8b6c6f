/* The index by value that DIM and KDDCS share: §2.2.2 of Albano's thesis.
 *
 * A reading's value becomes a code, and the reading is stored by the owner of the zone with that
 * code. A query for a range of values forks at each split that the range spans, and so visits only
 * the zones that overlap it. The two schemes differ in the rule by which they split the field.
 */
#pragma once

#include "node/schemes/shared/kd_setup.h"

struct kd_index {
    struct kd_setup setup;
    const char *name; /* of the scheme, for its metrics */
};

extern const struct motebed_setting kd_index_settings[];

void kd_index_start(struct motebed_node *node, const char *name, kd_rule *rule);
void kd_index_sensed(struct motebed_node *node, const struct motebed_item *item);
bool kd_index_asked(struct motebed_node *node, const struct motebed_query *query);
bool kd_index_passing(struct motebed_node *node, const struct motebed_message *message);
void kd_index_received(struct motebed_node *node, const struct motebed_message *message);
void kd_index_finish(struct motebed_node *node);
void kd_index_check(struct motebed_scenario *scenario);

/* The members of a struct motebed_scheme, other than `name`, `help` and `start`. */
#define KD_INDEX_SCHEME                                                                            \
    .version = MOTEBED_SCHEME_VERSION, .settings = kd_index_settings,                              \
    .state_size = sizeof(struct kd_index), .routes = true, .sensed = kd_index_sensed,              \
    .asked = kd_index_asked, .passing = kd_index_passing, .received = kd_index_received,           \
    .timer = kd_setup_timer, .failed = kd_setup_failed, .finish = kd_index_finish,                 \
    .check = kd_index_check
