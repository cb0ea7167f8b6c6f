/* Q-NiGHT's rejection hash (Table 3.1 of Albano's thesis): keys land where the sensors are. */
#pragma once

#include "node/net/plane.h"
#include "node/node.h"

/* The density is the one that the broker hands over; with none, it is uniform. */
struct spot rejection_hash(const struct node *node, unsigned app, uint32_t key);
