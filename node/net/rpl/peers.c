#include "node/net/rpl/peers.h"

enum {
    SILENCE_LIMIT = 5,
    ETX_MEMORY = 8,  /* a sample has this fraction of the weight */
    ETX_OF_LOSS = 8, /* the sample for a frame that was never acknowledged */
};

struct peer *peers_find(const struct peers *peers, node_id id)
{
    for (size_t i = 0; i < peers->count; i++)
        if (peers->peers[i].id == id)
            return &peers->peers[i];
    return NULL;
}

/* A link counts as perfect until it has been tried. */
void peers_hear(struct peers *peers, node_id id, uint16_t version, uint16_t rank)
{
    struct peer *peer = peers_find(peers, id);
    if (!peer) {
        APPEND(peers->pool, peers->peers, peers->count, (struct peer){id, .etx = RANK_STEP});
        peer = &peers->peers[peers->count - 1];
    }
    peer->version = version;
    peer->rank = rank;
    peer->silences = 0;
}

const struct peer *peers_stalest(const struct peers *peers, uint16_t rank, node_id except)
{
    const struct peer *stalest = NULL;
    for (size_t i = 0; i < peers->count; i++) {
        const struct peer *peer = &peers->peers[i];
        if (peer->id != except && peer->rank < rank &&
            (!stalest || peer->tried_at < stalest->tried_at))
            stalest = peer;
    }
    return stalest;
}

uint16_t peers_rank_through(const struct peers *peers, const struct peer *peer)
{
    if (!peer_is_reachable(peer))
        return RANK_INFINITE;
    int rank = peer->rank + (peers->counts_hops ? RANK_STEP : peer->etx);
    return (uint16_t)MIN(rank, RANK_INFINITE);
}

void peer_measure(struct peer *peer, const struct receipt *receipt, time_us now)
{
    bool acknowledged = receipt->outcome == OUTCOME_SENT;
    if (!acknowledged && receipt->outcome != OUTCOME_NO_ACK)
        return; /* a busy channel or a full queue says nothing about the link */
    unsigned sample = acknowledged ? MAX(receipt->transmissions, 1) : ETX_OF_LOSS;
    peer->etx = (uint16_t)((peer->etx * (ETX_MEMORY - 1U) + sample * RANK_STEP) / ETX_MEMORY);
    peer->silences = acknowledged ? 0 : peer->silences + 1;
    peer->tried_at = now;
}

bool peer_is_reachable(const struct peer *peer)
{
    return peer->silences < SILENCE_LIMIT;
}
