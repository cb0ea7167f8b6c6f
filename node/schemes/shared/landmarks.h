/* Routing trees without positions, for GEM, pathDCS and the setup of DIM and KDDCS. Each is rooted
 * at a *landmark*.
 *
 * Nodes broadcast their hops from each landmark, often after a change and ever more rarely
 * afterwards. A node's parent is a neighbour with the fewest hops, and stays so until another has
 * fewer. A neighbour counts as gone from when a send to it fails until it is heard again. A node
 * then takes another parent. If that puts it far further out than it has been, it gives the
 * landmark up, as in RPL, so that the trees of a dead landmark do not count to infinity.
 */
#pragma once

#include "node/schemes/shared/common.h"

enum { LANDMARK_LIMIT = 8, UNREACHED = UINT16_MAX, NOTE_WORDS = 4 };

/* The type of its messages, and the number of its timer. */
enum { LANDMARK_BEACON = 0, LANDMARK_TIMER = 0 };

struct distance {
    uint16_t landmark; /* or MOTEBED_NOBODY */
    uint16_t hops;     /* or UNREACHED */
};

struct landmark_tree {
    struct distance own;
    uint16_t parent, fewest_hops;
    int64_t changed_us;          /* when the hops or the parent last did */
    int64_t landmark_changed_us; /* when the landmark last did, or came into or went out of reach */
};

struct tree_neighbour {
    uint16_t id;
    int64_t gone_us; /* or -1 */
    struct distance distances[LANDMARK_LIMIT];
    uint32_t note[NOTE_WORDS];
    uint32_t kept[2]; /* for the scheme's own use; zeros at first */
};

/* The state of a node of these schemes begins with this. */
struct landmarks {
    size_t count;
    struct landmark_tree trees[LANDMARK_LIMIT];
    struct tree_neighbour *neighbours; /* in the order of their ids */
    size_t neighbour_count;

    uint32_t note[NOTE_WORDS]; /* for the scheme's own use. Beacons carry its first words. */
    size_t note_words;

    int64_t started_us, settled_us;   /* the second is when the first trees should be complete */
    int64_t quickest_us, interval_us; /* between beacons */
    bool elects;
    unsigned beacons;
};

/* Without a `root`, the landmark of each tree is the node whose id has the lowest hash for it. */
void landmarks_start(struct motebed_node *node, size_t count, uint16_t root, size_t note_words);

/* Has the next beacons come soon, as after a change to the note. */
void landmarks_hurry(struct motebed_node *node);

/* Call these from the hooks. The second returns the beacon's sender, or NULL if it is damaged. */
void landmarks_timer(struct motebed_node *node);
struct tree_neighbour *landmarks_received(struct motebed_node *node,
                                          const struct motebed_message *beacon);
void landmarks_failed(struct motebed_node *node, uint16_t neighbour);

bool landmarks_is_gone(const struct motebed_node *node, const struct tree_neighbour *neighbour);

/* The setting `settle`, for these schemes' tables. */
#define LANDMARK_SETTING                                                                           \
    {                                                                                              \
        "settle", MOTEBED_TIME, "0s", 0, 86400,                                                    \
            "How long the routing trees get to form, while readings wait. With 0 it follows from " \
            "the MAC, and suits a field that is up to about 25 hops across."                       \
    }
