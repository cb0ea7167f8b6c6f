/* How each node learns its address in the k-d tree.
 *
 * The nodes elect a *builder*, which is a landmark of landmarks.h, and report their positions to it
 * along its tree. When no new report has come for a while, the builder splits the field. Each node
 * then reports again, and its address comes back the way that report went. A node that comes too
 * late gets the address of the nearest zone, or borrows another node's. With that it can send, but
 * it owns no zone.
 *
 * All this begins again, in a new *epoch*, if nodes with different trees meet, if a better builder
 * is elected, or if many nodes have come too late. Readings stay where they are.
 */
#pragma once

#include "node/schemes/shared/kd_tree.h"
#include "node/schemes/shared/landmarks.h"

/* The setup's own messages have the types below this. It also uses timers 0 and 1. */
enum { KD_SETUP_TYPES = 3 };

/* The state of a node of either scheme begins with this. */
struct kd_setup {
    struct landmarks landmarks;
    kd_rule *rule;
    int64_t window_us; /* over which the nodes spread their reports */
    int64_t began_us;  /* when the epoch's first reports were due */
    unsigned reports;  /* that it has sent to its present `builder` */
    uint16_t builder, first_landmark;

    bool has_address, is_borrowed, is_owner;
    struct kd_address address;
    size_t depth;           /* its splits */
    int64_t known_since_us; /* before this, the readings of its zone may have gone elsewhere */
    struct neighbour_list neighbours;

    /* At the builder. */
    struct kd_tree tree, latecomers;
    int64_t builds_at_us;
};

void kd_setup_start(struct motebed_node *node, kd_rule *rule);
struct motebed_place kd_place_of(const struct motebed_node *node, struct kd_position position);

/* Whether this node should have had an address long ago. */
bool kd_setup_is_overdue(struct motebed_node *node);

/* The hooks of these names. */
void kd_setup_timer(struct motebed_node *node, int number);
void kd_setup_received(struct motebed_node *node, const struct motebed_message *message);
void kd_setup_failed(struct motebed_node *node, uint16_t neighbour,
                     const struct motebed_message *message);
