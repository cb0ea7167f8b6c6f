/* How each node learns its address in the k-d tree.
 *
 * Every node reports its position to the *builder*, the node nearest to the field's centre. When no
 * new report has come for a while, the builder splits the field, and each node asks for its
 * address. The tree never changes afterwards. A node that comes too late gets the address of the
 * nearest zone, or borrows a neighbour's. With that it can send, but it owns no zone.
 */
#pragma once

#include "node/schemes/shared/kd_tree.h"

/* The setup's own messages have the types below this. It also uses timer 0. */
enum { KD_SETUP_TYPES = 3 };

/* The state of a node of either scheme begins with this. */
struct kd_setup {
    kd_rule *rule;
    int64_t started_us;
    int64_t window_us; /* over which the nodes spread their requests */

    bool has_address, is_owner;
    struct kd_address address;
    size_t depth; /* its splits */

    struct motebed_place builder; /* its id is MOTEBED_NEAREST until it is known */
    unsigned requests;
    struct neighbour_list neighbours;

    /* At the builder. */
    struct kd_tree tree;
    int64_t builds_at_us;
};

void kd_setup_start(struct motebed_node *node, kd_rule *rule);
struct motebed_place kd_place_of(const struct motebed_node *node, struct kd_position position);

/* The hooks of these names. */
void kd_setup_timer(struct motebed_node *node, int number);
void kd_setup_received(struct motebed_node *node, const struct motebed_message *message);
void kd_setup_requested(struct motebed_node *node, const struct motebed_message *request);
void kd_setup_replied(struct motebed_node *node, const struct motebed_message *request,
                      const struct motebed_message *reply);
