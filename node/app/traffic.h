/* Test traffic: acknowledged Poisson unicasts to one neighbour, for measuring the MAC. */
#pragma once

#include "node/node.h"

/* Does nothing unless the scenario has a `traffic` section. */
void traffic_start(struct node *node);
