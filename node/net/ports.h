/* Who owns which port. A message's port is the first byte of its frame. */
#pragma once

enum {
    PORT_PIECE, /* of a message that is longer than a frame */
    PORT_LAST_PIECE,
    PORT_TRAFFIC,
    PORT_BEACON,
    PORT_MISSING,
    PORT_FLOODED_QUERY,
    PORT_FLOODED_REPLY,
    PORT_FLOODED_FRAGMENTS,
    PORT_ROUTED_REPLY,
    PORT_ROUTED_FRAGMENTS,
    PORT_MULE_QUESTION,
    PORT_MULE_ANSWER,

    /* A node runs one scheme, which numbers its messages from here to PORT_COUNT - 1. */
    PORT_SCHEME = 32,
};
