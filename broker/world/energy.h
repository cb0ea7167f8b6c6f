/* Energy: what each radio's time in its three states has cost, and whose battery is empty.
 *
 * A battery is looked at only when it could first be empty, were the radio to draw its greatest
 * current from now on. So a death is never a surprise to the engine, which begins turns ahead, and
 * a frame costs the batteries nothing.
 */
#pragma once

#include "broker/world/ledger.h"

struct energy;

struct energy *energy_create(const struct ledger *ledger, const struct radio *radio);

/* No battery is empty before this. */
time_us energy_next(const struct energy *energy);

/* The deaths that are due now, if any. */
struct fault energy_drain(struct energy *energy, time_us now);

void energy_write_metrics(const struct energy *energy, time_us now);
void energy_write_sample(const struct energy *energy, time_us now);
void energy_write_nodes(const struct energy *energy, time_us now);
