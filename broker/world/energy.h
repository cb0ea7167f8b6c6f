/* Computes the energy that each sensor has used while its radio was transmitting, receiving and
 * sleeping, and to write its flash, and finds the batteries that are empty.
 *
 * A battery is checked only at the earliest time that it could be empty if the radio drew its
 * greatest current from now on. So every death falls on a time that the engine knows in advance,
 * which it needs in order to begin turns early, and sending a frame needs no work here.
 */
#pragma once

#include "broker/world/ledger.h"

struct energy;

struct energy *energy_create(const struct ledger *ledger, const struct radio *radio);

/* In joules; infinite if the node has no battery. */
double energy_left(const struct energy *energy, uint32_t node, time_us now);

/* The time of the next battery check. No battery can be empty before it. */
time_us energy_next(const struct energy *energy);

/* Makes the checks that are due, and returns a fault whose victims have empty batteries, if any. */
struct fault energy_drain(struct energy *energy, time_us now);

/* These two can bring the next check forward. A node that is revived by hand gets a new battery if
 * its own is empty. */
void energy_note_write(struct energy *energy, uint32_t node, time_us now, int64_t bytes);
void energy_note_start(struct energy *energy, uint32_t node, time_us now, bool by_hand);

void energy_write_metrics(const struct energy *energy, time_us now);
void energy_write_sample(const struct energy *energy, time_us now);
void energy_write_nodes(const struct energy *energy, time_us now);
