/* The value in a reading's bytes, and the attributes that its item carries for queries. */
#pragma once

#include "node/memory/item.h"
#include "node/node.h"

/* NaN if the reading has none, or the item is a fragment. */
double reading_value(const struct node *node, const struct item *item);

/* What the scenario's queries select by. The bounds mean nothing. */
struct filter filters_in_use(const struct node *node);

/* The attributes of a whole reading that was sensed at this place. A fragment does not show its
 * reading's value, and no reading shows its place, so these travel in an item's header. They cost
 * bytes, so an item has only those that are `in_use`. */
struct attributes reading_attributes(const struct node *node, const struct filter *in_use,
                                     const struct item *item, struct point place);
