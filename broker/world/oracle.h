/* Gives nodes knowledge that a real sensor would lack, such as the positions of all the others.
 * This is the only way for a node to learn such things without the radio, and it happens only when
 * the scenario or its scheme asks for it. */
#pragma once

#include "broker/world/ledger.h"

/* Adds to the plan's briefings the knowledge that the scenario and its scheme ask for. */
void oracle_brief(struct pool *pool, struct plan *plan);

/* For a scheme that stores codewords, tells every node each application's producers. Call it once
 * they are final. Fails if there are more than a codeword has room for. */
bool oracle_list_producers(struct pool *pool, struct plan *plan, struct error *error);

/* Adds a piece of knowledge to a briefing. The node finds it under `name` in `given`. */
void oracle_hand_over(struct pool *pool, struct briefing *briefing, const char *name,
                      struct value *knowledge);

/* Puts a node's question to the scheme's oracle. `state` starts as NULL, and lasts for the run. */
bool oracle_answer(const struct ledger *ledger, time_us now, void **state, struct bytes question,
                   int64_t *answer, const char **mistake, struct error *error);
