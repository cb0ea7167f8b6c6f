/* Writes down what only the broker sees: the radio's accounts and the ledger's running totals. What
 * can be worked out from rows is left to lib/results/analysis. */
#pragma once

#include "broker/world/ledger.h"

void measures_write_metric(const struct ledger *ledger, const char *name, double value);
void measures_write_point(const struct ledger *ledger, const char *name, time_us now, double value);

/* Replaces the run's metrics with their present values. */
void measures_write_metrics(const struct ledger *ledger, const struct radio *radio);

/* Adds a point to each series. */
void measures_write_sample(const struct ledger *ledger, const struct radio *radio, time_us now);

/* Fills in the columns of `nodes` that are totals over the run. */
void measures_write_nodes(const struct ledger *ledger, const struct radio *radio);

void measures_write_frame(const struct ledger *ledger, time_us now, uint32_t sender,
                          const struct mac_frame *frame);
void measures_write_leg(const struct ledger *ledger, uint32_t node, const struct leg *leg);
