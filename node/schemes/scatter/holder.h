/* The part of scatter that holds other nodes' items, and serves their requests to find a holder, to
 * store and to fetch.
 *
 * Beside its memory, the node records which replica set each of its copies belongs to.
 */
#pragma once

#include "node/memory/coding.h"
#include "node/net/requests.h"
#include "node/schemes/scatter/replica_set.h"

/* Items travel in batches. A batch is a sequence of whole items, and is closed once it has this
 * many bytes. Three small readings and a replica set of three fill a frame, and longer messages are
 * often lost on a busy channel. */
enum { BATCH_BYTES = 40 };

/* Each service takes two ports: one for requests and one for answers. */
enum {
    PORT_SEARCH = PORT_SCHEME,
    PORT_STORE = PORT_SEARCH + 2,
    PORT_FETCH = PORT_STORE + 2,
    PORT_POST = PORT_FETCH + 2
};

/* A set of which this node is a member. */
struct held_set {
    struct replica_set set;
    time_us whole_at; /* a member that has restarted since then no longer knows the set */
};

struct scatter_holder {
    struct node *node;
    struct separation_rule rule;
    struct requester *requester;
    bool overwrites;        /* a full memory overwrites its oldest copies */
    struct map sets;        /* struct held_set, by replica_set_id */
    struct map set_of_item; /* the same, by item id */
    struct map posts_taken; /* a uint8_t, by source; see hold_reply */

    /* A hold_request, for the first node on its route that could take it. That node sends a
     * hold_reply, and stores nothing yet. */
    struct endpoint *searches;
    /* A hold_request, for its destination to store. The answer is a hold_reply. */
    struct endpoint *stores;
    /* A list of item ids as varints. The answer has the pieces of them that are held. An empty list
     * is a ping. */
    struct endpoint *fetches;
};

/* Asks a node to hold a batch, as the member in one slot of a replica set. */
struct hold_request {
    struct replica_set set;
    unsigned slot;
    bool resent; /* the node had this batch before; it must not store again what it has dropped */
    bool only_destination; /* in a search: nodes on the route must not answer */
    struct bytes batch;
};

struct hold_reply {
    bool accepted;
    uint32_t room; /* how many more pieces of this size would fit */
    unsigned sets; /* how many replica sets the node is in */
    unsigned hops; /* that the request took */
    uint8_t posts; /* how many posted batches it has stored for the sender so far; it wraps */
};

struct scatter_holder *holder_open(struct node *node);

/* Whether this node could take the vacant slot: its position keeps the separation rule, and its
 * memory can take the batch. */
bool holder_could_join(const struct scatter_holder *holder, const struct hold_request *hold);

/* Forgets the copies that have left the memory, and the replica sets that have no copy here any
 * more. The cost is linear in the number of copies. */
void holder_prune(struct scatter_holder *holder);

void put_hold_request(struct packet *packet, const struct hold_request *hold);
bool get_hold_request(const struct scatter_holder *holder, struct bytes body,
                      struct hold_request *hold);

/* A missing or damaged answer counts as a refusal. */
struct hold_reply hold_reply_in(const struct response *answer);
