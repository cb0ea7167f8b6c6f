/* Tests whether the link to a potential parent is good enough. ZigBee admits a link cost of at most
 * 3, which is a delivery ratio of about 0.73. A frame and its acknowledgement then both arrive
 * about half of the time.
 *
 * The device sends empty frames, and keeps a score until that is clearly high or low. The score
 * stays level if two transmissions in five are acknowledged, which allows for collisions.
 */
#pragma once

#include "node/net/zigbee/tree.h"

struct link_test;

/* Every device must open it. */
struct link_test *link_test_open(struct node *node, void (*done)(void *context, bool passed),
                                 void *context);

/* Ends the test that is going on, if any, without a result. With NODE_NONE it starts no other. */
void link_test_start(struct link_test *test, node_id neighbour);
