/* The port numbers of all protocols. A message's port is the first byte of its frame's payload, and
 * selects the handler at the receiver. */
#pragma once

enum {
    PORT_PIECE, /* part of a message that is longer than a frame; see pieces.h */
    PORT_LAST_PIECE,
    PORT_TRAFFIC,
    PORT_BEACON,
    PORT_MISSING, /* announces that a neighbour has stopped answering */
    PORT_FLOODED_QUERY,
    PORT_FLOODED_REPLY,
    PORT_FLOODED_FRAGMENTS,
    PORT_ROUTED_REPLY,
    PORT_ROUTED_FRAGMENTS,
    PORT_MULE_REQUEST,
    PORT_MULE_REPLY,
    PORT_HELLO, /* see hellos.h */
    PORT_REPLY_BACK,

    /* A node runs one scheme, which numbers its messages from here to PORT_COUNT - 1. */
    PORT_SCHEME = 32,
};
