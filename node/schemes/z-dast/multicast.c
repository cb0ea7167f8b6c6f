#include "node/schemes/z-dast/multicast.h"

#include "lib/base/queue.h"
#include "node/net/retry.h"
#include "node/schemes/shared/hashing.h"

enum {
    RESUME_DELAY_US = 2000000, /* after joining, for nearby devices to join and be counted too */
    RESUME_INTERVAL_US = 50000,
    HOPS_PER_LEVEL = 16, /* a correct tree needs 4; only a loop of stale parents gets this far */
};

/* One branch of a multicast. It must find routers for the ordinals `next` to `last`, at the
 * addresses from `from` onwards. */
struct branch {
    tree_address home, from;
    unsigned next, last, q;
    unsigned hops;
    bool past_home;
};

/* A message that waits for this device to join the tree. */
struct waiting_message {
    struct queue_entry entry;
    struct multicast *multicast;
    struct branch branch;
    size_t size;
    uint8_t body[];
};

struct multicast_backlog {
    struct tree *tree;
    struct timer resume;
    struct queue messages;
    size_t limit;
};

struct multicast {
    struct port link_port;
    struct multicast_backlog *backlog;
    const struct multicast_port *port;
    void *context;
};

tree_address home_address_of(const struct tree *tree, unsigned app, uint32_t key)
{
    struct random stream = hash_stream(tree->node, app, key, 0);
    return (tree_address)random_below(&stream, slot_of_root(tree->shape).end);
}

static void note_custody(const struct multicast *multicast, struct bytes body,
                         enum drop_reason reason)
{
    if (multicast->port->reading_in)
        record_dropped(multicast->backlog->tree->node->platform, multicast->port->reading_in(body),
                       reason);
}

static void send_branch(const struct multicast *multicast, node_id to, struct branch branch,
                        struct bytes body)
{
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, branch.home);
    put_u16(&packet, branch.from);
    put_varint(&packet, branch.next);
    put_varint(&packet, branch.last);
    put_varint(&packet, branch.q);
    put_varint(&packet, 2 * (branch.hops + 1) + branch.past_home);
    put_bytes(&packet, body);
    if (!unicast_send(multicast->backlog->tree->node->unicast, multicast->port->number, to,
                      packet_bytes(&packet)))
        note_custody(multicast, body, DROP_FULL_QUEUE);
}

static struct branch get_branch(struct reader *reader)
{
    struct branch branch;
    branch.home = get_u16(reader);
    branch.from = get_u16(reader);
    branch.next = (unsigned)get_varint(reader, UINT16_MAX);
    branch.last = (unsigned)get_varint(reader, UINT16_MAX);
    branch.q = (unsigned)get_varint(reader, UINT16_MAX);
    unsigned progress = (unsigned)get_varint(reader, UINT16_MAX);
    branch.hops = progress / 2;
    branch.past_home = progress % 2;
    return branch;
}

/* A branch that could not be delivered is routed to its address again. It also takes over all the
 * later ordinals, because each of those now belongs to an earlier router than before. Routers that
 * already have the message see it twice. */
static struct branch restarted(struct branch branch)
{
    branch.past_home = false;
    branch.last = branch.q;
    return branch;
}

static void visit(const struct multicast *multicast, const struct branch *branch, unsigned ordinal,
                  struct packet *body)
{
    struct multicast_visit visit = {.home = branch->home,
                                    .ordinal = ordinal,
                                    .past_home = branch->past_home,
                                    .at_origin = branch->hops == 0,
                                    .hops = branch->hops};
    multicast->port->visit(multicast->context, &visit, body);
}

/* Gives ordinals to this router and to its children's subtrees. The branch keeps those that
 * remain. */
static void fill_subtree(const struct multicast *multicast, struct branch *branch,
                         struct packet *body)
{
    const struct tree *tree = multicast->backlog->tree;
    visit(multicast, branch, tree->slot.address >= branch->from ? branch->next++ : 0, body);
    for (size_t i = 0; i < tree->child_count && branch->next <= branch->last; i++) {
        const struct child *child = &tree->children[i];
        if (child->slot.address < branch->from || child->routers == 0)
            continue;
        struct branch share = *branch;
        share.from = child->slot.address;
        share.last = MIN(branch->last, branch->next + child->routers - 1);
        send_branch(multicast, child->id, share, packet_bytes(body));
        branch->next = share.last + 1;
    }
}

static void disperse(const struct multicast *multicast, struct branch branch, struct packet *body)
{
    const struct tree *tree = multicast->backlog->tree;
    branch.past_home = true;
    fill_subtree(multicast, &branch, body);
    if (branch.next > branch.last)
        return;

    branch.last = branch.q;
    if (tree->parent != NODE_NONE) {
        branch.from = tree->slot.end;
        send_branch(multicast, tree->parent, branch, packet_bytes(body));
        return;
    }
    branch.from = 0;
    branch.last = branch.q = MIN(branch.q, tree_routers(tree));
    if (branch.next <= branch.last)
        fill_subtree(multicast, &branch, body);
}

static void enqueue(struct multicast *multicast, struct branch branch, struct bytes body)
{
    struct multicast_backlog *backlog = multicast->backlog;
    const struct node *node = backlog->tree->node;
    note_custody(multicast, body, DROP_OUTSIDE_TREE); /* until the device joins, if it ever does */
    if (backlog->messages.count >= backlog->limit) {
        record_count(node->platform, "net.overflow", 1);
        return;
    }
    struct waiting_message *message = pool_array(node->pool, 1, sizeof *message + body.size);
    *message = (struct waiting_message){
        .multicast = multicast, .branch = restarted(branch), .size = body.size};
    memcpy(message->body, body.data, body.size);
    queue_append(&backlog->messages, &message->entry);
}

/* Returns NODE_NONE where the route to an address ends: at that address, or at the router above it
 * if the address is unused or belongs to an end device. */
static node_id next_hop(const struct tree *tree, tree_address address)
{
    const struct child *child = tree_child_toward(tree, address);
    if (child && child->routers == 0)
        return NODE_NONE;
    return tree->slot.is_router ? tree_next_hop(tree, address) : tree->parent;
}

static bool exceeds_hop_limit(const struct multicast *multicast, const struct branch *branch,
                              struct bytes body)
{
    const struct tree *tree = multicast->backlog->tree;
    if (branch->hops <= HOPS_PER_LEVEL * tree->shape.lm)
        return false;
    record_count(tree->node->platform, "ztree.undelivered", 1);
    note_custody(multicast, body, DROP_NO_ROUTE);
    return true;
}

static void advance(struct multicast *multicast, struct branch branch, struct bytes bytes)
{
    const struct tree *tree = multicast->backlog->tree;
    note_custody(multicast, bytes, DROP_NONE);
    if (exceeds_hop_limit(multicast, &branch, bytes))
        return;
    if (!tree->joined) {
        enqueue(multicast, branch, bytes);
        return;
    }

    struct packet body;
    packet_start(&body);
    put_bytes(&body, bytes);
    if (!tree->slot.is_router)
        branch = restarted(branch);
    node_id next = branch.past_home ? NODE_NONE : next_hop(tree, branch.from);
    if (next == NODE_NONE) {
        disperse(multicast, branch, &body);
    } else {
        visit(multicast, &branch, 0, &body);
        send_branch(multicast, next, branch, packet_bytes(&body));
    }
}

void multicast_send(struct multicast *multicast, tree_address home, unsigned q, struct bytes body)
{
    advance(multicast, (struct branch){.home = home, .from = home, .next = 1, .last = q, .q = q},
            body);
}

static void on_received(void *context, const struct delivery *delivery)
{
    struct multicast *multicast = context;
    struct reader reader = {.rest = delivery->body};
    struct branch branch = get_branch(&reader);
    if (!reader.failed)
        advance(multicast, branch, reader.rest);
}

/* The failed hop counts towards the hop limit, so that a message is not retried for ever on a
 * channel that stays busy. */
static void on_failed(void *context, const struct receipt *receipt)
{
    struct multicast *multicast = context;
    struct tree *tree = multicast->backlog->tree;
    struct reader reader = {.rest = receipt->body};
    struct branch branch = get_branch(&reader);
    tree_note_failure(tree, receipt);
    if (!tree_has_link(tree, receipt->to))
        advance(multicast, restarted(branch), reader.rest);
    else if (!exceeds_hop_limit(multicast, &branch, reader.rest))
        send_branch(multicast, receipt->to, branch, reader.rest);
}

static void resume_one(void *context)
{
    struct multicast_backlog *backlog = context;
    if (!backlog->tree->joined || backlog->messages.count == 0)
        return;
    struct waiting_message *message = queue_take(&backlog->messages);
    advance(message->multicast, message->branch, (struct bytes){message->body, message->size});
    pool_free(message);
    platform_start_timer(backlog->tree->node->platform, &backlog->resume,
                         mac_wait(backlog->tree->node, RESUME_INTERVAL_US, 4));
}

static void on_joined(void *context)
{
    struct multicast_backlog *backlog = context;
    if (backlog->messages.count > 0)
        platform_start_timer(backlog->tree->node->platform, &backlog->resume,
                             mac_wait(backlog->tree->node, RESUME_DELAY_US, 80));
}

struct multicast_backlog *multicast_backlog_create(struct tree *tree)
{
    struct multicast_backlog *backlog = NEW(tree->node->pool, struct multicast_backlog);
    *backlog = (struct multicast_backlog){
        .tree = tree,
        .resume = {.fire = resume_one, .context = backlog},
        .limit = (size_t)value_whole(tree->node->settings, "network.buffer")};
    tree->on_joined = on_joined;
    tree->context = backlog;
    return backlog;
}

struct multicast *multicast_open(struct multicast_backlog *backlog,
                                 const struct multicast_port *port, void *context)
{
    const struct node *node = backlog->tree->node;
    struct multicast *multicast = NEW(node->pool, struct multicast);
    *multicast = (struct multicast){.link_port = {.number = port->number,
                                                  .purpose = port->purpose,
                                                  .received = on_received,
                                                  .failed = on_failed,
                                                  .expendable = port->expendable},
                                    .backlog = backlog,
                                    .port = port,
                                    .context = context};
    unicast_open(node->unicast, &multicast->link_port, multicast);
    return multicast;
}
