/* What RPL knows of a node's neighbours: their ranks, and what the links to them cost.
 *
 * Nothing here sends or sets a timer, so quiet handlers may call all of it. Finding a peer scans
 * the table.
 */
#pragma once

#include "node/net/rpl/rpl.h"

struct peer {
    node_id id;
    uint16_t version, rank; /* from its last DIO */
    uint16_t etx;           /* × RANK_STEP, as in RFC 6551 */
    unsigned silences;      /* unicasts in a row that it has not acknowledged */
    time_us tried_at;
};

struct peers {
    struct pool *pool;
    bool counts_hops;
    struct peer *peers;
    size_t count;
};

/* NULL for a stranger. The pointer lasts until a peer is added. */
struct peer *peers_find(const struct peers *peers, node_id id);

void peers_hear(struct peers *peers, node_id id, uint16_t version, uint16_t rank);

/* Of those below this rank, `except` apart, the one whose link has gone untried for longest. */
const struct peer *peers_stalest(const struct peers *peers, uint16_t rank, node_id except);

/* The objective function: the rank that this parent would give, or RANK_INFINITE. */
uint16_t peers_rank_through(const struct peers *peers, const struct peer *peer);

void peer_measure(struct peer *peer, const struct receipt *receipt, time_us now);
bool peer_is_reachable(const struct peer *peer);
