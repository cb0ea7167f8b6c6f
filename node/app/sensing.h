/* The scenario's applications: they take readings and hand them to the storage scheme. */
#pragma once

#include "node/node.h"

void sensing_start(struct node *node);

/* The node's mean rate of readings, in thousandths of a hertz. */
uint64_t sensing_rate_mhz(const struct node *node);
