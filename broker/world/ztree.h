/* The `ztree` layout: every device that `network.ztree` has an address for. */
#pragma once

#include "broker/world/field.h"

/* Node n stands for the address n - 1, and hears only its parent and its children. Each level is a
 * ring around the coordinator. */
void ztree_place(struct pool *pool, const struct value *scenario, struct field *field);
