/* GHT's perimeter refresh: what its probes (refresh.c) share with the moving of data (restore.c).
 */
#pragma once

#include "lib/base/queue.h"
#include "node/net/recent.h"
#include "node/schemes/ght/ght.h"

/* The items that this node holds under one name. */
struct key_bucket {
    struct queue_entry entry; /* in `sending` */
    struct ght_name name;
    item_id *items;
    size_t count;
    time_us probe_at;       /* TIME_NEVER once this node is no longer on the perimeter */
    unsigned unseen_probes; /* that this node has sent since one last passed it */
    bool settled; /* since then the home node has got these items, or does not need them */

    enum sending { NOT_SENDING, SENDING_HOME, SENDING_ROUND } sending;
    size_t sent; /* of its items so far */

    /* At the home node. */
    time_us lapped_at;    /* when it last sent a probe round, or -1 */
    uint8_t restorations; /* counts the starts and ends of sending the items round; it wraps */
    struct decoding {
        int64_t number; /* or 0 */
        time_us began_at;
        bool gathered; /* the perimeter has been asked for its fragments */
    } decoding;
    uint32_t gathered_state; /* the perimeter's state when that was last done */
    unsigned gatherings;     /* in that same state */
};

struct ght_refresh {
    struct ght *ght;
    time_us period;
    struct random random;
    struct timer timer;
    struct map buckets;
    struct recent offers; /* that this node has accepted as a home */
    struct queue sending; /* buckets */
    struct timer send_timer;
    struct router *probes, *verdicts, *restores;
    struct traversal *probe_traversals, *restore_traversals, *gather_traversals;
    struct rebuilder *rebuilder; /* only with a code */
    uint32_t decodings;
};

/* Starts a message with the name. */
void put_name(struct packet *packet, struct ght_name name);
struct ght_name get_name(const struct ght_refresh *refresh, struct reader *reader);

/* NULL if this node has nothing under the name, unless `create` is set. */
struct key_bucket *find_bucket(struct ght_refresh *refresh, struct ght_name name, bool create);

/* Tells the home node what this node holds. The home node may answer by asking for it. */
void offer_bucket(const struct ght_refresh *refresh, struct key_bucket *bucket, bool wants_probe);

void restore_open(struct ght_refresh *refresh);

/* Sends the bucket's items to the home node. */
void restore_hand_over(struct ght_refresh *refresh, struct key_bucket *bucket);

/* At the home node, with a code: begins gathering, because a holder has items that it lacks. */
void restore_expect_fragments(struct ght_refresh *refresh, struct ght_name name);

/* Whether the home node is gathering fragments for this bucket, which may be NULL. */
bool restore_is_decoding(const struct ght_refresh *refresh, const struct key_bucket *bucket);

/* At the home node: sends the items around the perimeter. With a code it first gathers and decodes
 * the perimeter's fragments. `state` is a checksum of what all its nodes hold. */
void restore_perimeter(struct ght_refresh *refresh, struct key_bucket *bucket, uint32_t state);
