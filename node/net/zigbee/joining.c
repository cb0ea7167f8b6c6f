#include "node/net/zigbee/joining.h"

#include "node/net/hellos.h"
#include "node/net/retry.h"
#include "node/net/zigbee/link_test.h"

enum {
    BEACON_JITTER_US = 60000,
    /* For more beacons, after the first. It is longer than joining takes, so that the tree grows
     * level by level and stays shallow. */
    LISTEN_US = 1500000,
    BY_ID_LISTEN_US = 100000, /* there is no parent to choose */
    RESPONSE_US = 1500000,    /* long enough for reliable unicast's retries */
    FIRST_PAUSE_US = 500000,
    /* A device that has found only weak links in this many searches takes one of them. */
    FUSSY_SEARCHES = 3,
};

/* Bit flags for the kinds of child that a router has room for, or that a device can join as. */
enum kind { AS_ROUTER = 1, AS_END_DEVICE = 2 };

/* A router whose beacon the joining device has heard. */
struct potential_parent {
    node_id id;
    struct slot slot;
    unsigned room; /* a set of enum kind */
    bool tested;   /* its link has passed */
};

struct joining {
    struct tree *tree;
    struct random random;
    struct timer beacon_timer;
    struct retry retry; /* counts the scans; its timer serves every wait of a search */
    struct link_test *link_test;
    unsigned weak_searches; /* that found only weak links */
    bool met_weak_link;     /* in this search */
    unsigned kinds;         /* the set of enum kind that this device can join as */
    bool by_id;             /* every device takes the address id - 1, and no other */
    tree_address preferred; /* that address, or else the one that it had last */

    bool choosing; /* the timer leads to a request, and not to a scan */
    node_id asked;
    struct potential_parent *candidates;
    size_t count;
};

static unsigned kind_of(struct slot slot)
{
    return slot.is_router ? AS_ROUTER : AS_END_DEVICE;
}

/* The router's side. */

/* Returns the preferred address if it is free and of this kind, or else the first address that is,
 * or else NO_ADDRESS. */
static tree_address free_address(const struct tree *tree, unsigned kind, tree_address preferred)
{
    tree_address found = NO_ADDRESS;
    size_t taken = 0;
    for (tree_address address = tree->slot.address + 1; tree->joined && address < tree->slot.end;) {
        struct slot slot = slot_toward(tree->shape, tree->slot, address);
        if (taken < tree->child_count && tree->children[taken].slot.address == address)
            taken++;
        else if (kind_of(slot) == kind && (found == NO_ADDRESS || address == preferred))
            found = address;
        address = slot.end;
    }
    return found;
}

static unsigned room_of(const struct tree *tree)
{
    return (free_address(tree, AS_ROUTER, NO_ADDRESS) != NO_ADDRESS ? AS_ROUTER : 0U) |
           (free_address(tree, AS_END_DEVICE, NO_ADDRESS) != NO_ADDRESS ? AS_END_DEVICE : 0U);
}

static void send_beacon(void *context)
{
    const struct tree *tree = ((struct joining *)context)->tree;
    unsigned room = room_of(tree);
    if (!room)
        return;
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, tree->slot.address);
    put_u8(&packet, (uint8_t)room);
    link_send(tree->node->link, PORT_TREE_BEACON, NODE_BROADCAST, packet_bytes(&packet));
}

void joining_advertise(struct joining *joining)
{
    if (!joining->beacon_timer.running && room_of(joining->tree))
        platform_start_timer(
            joining->tree->node->platform, &joining->beacon_timer,
            random_time(&joining->random, mac_wait(joining->tree->node, BEACON_JITTER_US, 16)));
}

/* A neighbour that looks for an address has given up the one that it had. */
static void note_searching(struct tree *tree, node_id id)
{
    struct child *child = tree_child(tree, id);
    if (child)
        tree_drop(tree, child);
    else if (id == tree->parent)
        tree_detach(tree);
}

/* A scan is empty, unless its sender has restarted and has had no address since. */
static void on_scan(void *context, const struct delivery *delivery)
{
    struct joining *joining = context;
    if (delivery->body.size > 0)
        note_searching(joining->tree, delivery->from);
    joining_advertise(joining);
}

static void on_request(void *context, const struct delivery *delivery)
{
    const struct joining *joining = context;
    struct tree *tree = joining->tree;
    struct reader reader = {.rest = delivery->body};
    uint8_t kind = get_u8(&reader);
    tree_address preferred = get_u16(&reader);
    if (reader.failed)
        return;

    note_searching(tree, delivery->from);
    tree_address address = free_address(tree, kind, preferred);
    if (joining->by_id && address != preferred)
        address = NO_ADDRESS;
    if (address != NO_ADDRESS)
        tree_adopt(tree, delivery->from, slot_at(tree->shape, address));

    struct packet packet;
    packet_start(&packet);
    put_u8(&packet, kind);
    put_u16(&packet, address);
    unicast_send(tree->node->unicast, PORT_TREE_RESPONSE, delivery->from, packet_bytes(&packet));
}

/* The side of the device that joins. */

static bool is_address(const struct tree *tree, tree_address address)
{
    return address < slot_of_root(tree->shape).end;
}

static bool can_grant_preferred(const struct joining *joining, struct slot router)
{
    return slot_is_above(router, joining->preferred) &&
           slot_toward(joining->tree->shape, router, joining->preferred).address ==
               joining->preferred;
}

static struct potential_parent *find_candidate(const struct joining *joining, node_id id)
{
    for (size_t i = 0; i < joining->count; i++)
        if (joining->candidates[i].id == id)
            return &joining->candidates[i];
    return NULL;
}

/* Scores a potential parent; higher is better. Joining as a router counts most, then getting the
 * preferred address, then being near the root. */
static unsigned merit(const struct joining *joining, const struct potential_parent *candidate)
{
    unsigned levels = joining->tree->shape.lm;
    return (candidate->room & AS_ROUTER ? 2 * levels : 0) +
           (can_grant_preferred(joining, candidate->slot) ? levels : 0) + levels -
           candidate->slot.depth;
}

/* Waits, and then asks the best router that has not been asked yet. */
static void wait_to_choose(struct joining *joining, time_us always_on, unsigned checks)
{
    const struct node *node = joining->tree->node;
    joining->choosing = true;
    platform_start_timer(node->platform, &joining->retry.timer,
                         backoff(node, mac_wait(node, always_on, checks), 0));
}

static void wait_to_scan(struct joining *joining)
{
    joining->count = 0;
    joining->asked = NODE_NONE;
    joining->choosing = false;
    joining->weak_searches += joining->met_weak_link;
    if (joining->met_weak_link) /* there is a router with room, so look again soon */
        joining->retry.tries = MIN(joining->retry.tries, 2);
    joining->met_weak_link = false;
    retry_wait(&joining->retry, mac_wait(joining->tree->node, FIRST_PAUSE_US, 64));
}

static void ask_best(struct joining *joining)
{
    const struct potential_parent *best = NULL;
    for (size_t i = 0; i < joining->count; i++) {
        const struct potential_parent *candidate = &joining->candidates[i];
        if (candidate->room && (!best || merit(joining, candidate) > merit(joining, best)))
            best = candidate;
    }
    if (!best) {
        wait_to_scan(joining);
        return;
    }
    joining->asked = best->id;
    if (!best->tested && !joining->by_id && joining->weak_searches < FUSSY_SEARCHES) {
        platform_stop_timer(joining->tree->node->platform, &joining->retry.timer);
        link_test_start(joining->link_test, best->id);
        return;
    }

    struct packet packet;
    packet_start(&packet);
    put_u8(&packet, best->room & AS_ROUTER ? AS_ROUTER : AS_END_DEVICE);
    put_u16(&packet, joining->preferred);
    unicast_send(joining->tree->node->unicast, PORT_TREE_REQUEST, best->id, packet_bytes(&packet));
    wait_to_choose(joining, RESPONSE_US, 80);
}

/* Notes that the router that was asked last, if any, has refused these kinds, and asks the best one
 * that remains. */
static void ask_next(struct joining *joining, unsigned refused)
{
    struct potential_parent *asked = find_candidate(joining, joining->asked);
    if (asked)
        asked->room &= ~refused;
    ask_best(joining);
}

static void on_link_tested(void *context, bool passed)
{
    struct joining *joining = context;
    struct potential_parent *asked = find_candidate(joining, joining->asked);
    if (asked)
        asked->tested = passed;
    joining->met_weak_link |= !passed;
    if (!passed)
        record_count(joining->tree->node->platform, "ztree.weak_links", 1);
    ask_next(joining, passed ? 0 : AS_ROUTER | AS_END_DEVICE);
}

static void on_timer(void *context)
{
    struct joining *joining = context;
    if (joining->choosing) {
        ask_next(joining, AS_ROUTER | AS_END_DEVICE);
        return;
    }
    const struct node *node = joining->tree->node;
    bool has_restarted = node->restarts > 0 && joining->tree->changed_at == 0;
    link_send(node->link, PORT_TREE_SCAN, NODE_BROADCAST, text_bytes(has_restarted ? "r" : ""));
    wait_to_scan(joining);
}

void joining_disown_children(const struct joining *joining)
{
    link_send(joining->tree->node->link, PORT_TREE_SCAN, NODE_BROADCAST, text_bytes("r"));
}

void joining_search(struct joining *joining)
{
    joining->retry.tries = joining->weak_searches = 0;
    joining->met_weak_link = false;
    wait_to_scan(joining);
}

static void on_beacon(void *context, const struct delivery *delivery)
{
    struct joining *joining = context;
    const struct tree *tree = joining->tree;
    struct reader reader = {.rest = delivery->body};
    tree_address address = get_u16(&reader);
    unsigned room = get_u8(&reader) & joining->kinds;
    if (reader.failed || tree->joined || !room || !is_address(tree, address))
        return;
    struct potential_parent heard = {
        .id = delivery->from, .slot = slot_at(tree->shape, address), .room = room};
    if (joining->by_id && !can_grant_preferred(joining, heard.slot))
        return;

    struct potential_parent *known = find_candidate(joining, heard.id);
    heard.tested = known && known->tested;
    if (known)
        *known = heard;
    else
        APPEND(tree->node->pool, joining->candidates, joining->count, heard);
    if (!joining->choosing)
        wait_to_choose(joining, joining->by_id ? BY_ID_LISTEN_US : LISTEN_US, 24);
}

static void on_response(void *context, const struct delivery *delivery)
{
    struct joining *joining = context;
    struct tree *tree = joining->tree;
    struct reader reader = {.rest = delivery->body};
    unsigned kind = get_u8(&reader);
    tree_address address = get_u16(&reader);
    if (reader.failed)
        return;

    if (!is_address(tree, address)) {
        if (!tree->joined && delivery->from == joining->asked) {
            link_test_start(joining->link_test, NODE_NONE);
            ask_next(joining, kind);
        }
    } else if (!tree->joined) {
        retry_reset(&joining->retry);
        link_test_start(joining->link_test, NODE_NONE);
        joining->preferred = address;
        tree_attach(tree, delivery->from, slot_at(tree->shape, address));
    } else if (delivery->from != tree->parent || address != tree->slot.address) {
        tree_send_leave(tree, delivery->from,
                        address); /* the device has joined elsewhere meanwhile */
    }
}

static unsigned own_kinds(const struct joining *joining)
{
    const struct tree *tree = joining->tree;
    const struct value *end_devices = value_find(tree->node->settings, "network.ztree.end_devices");
    if (joining->by_id)
        return is_address(tree, joining->preferred)
                   ? kind_of(slot_at(tree->shape, joining->preferred))
                   : 0;
    for (size_t i = 0; i < value_count(end_devices); i++)
        if (value_at(end_devices, i)->whole == tree->node->id)
            return AS_END_DEVICE;
    return AS_ROUTER | AS_END_DEVICE;
}

struct joining *joining_open(struct tree *tree, time_us longest_pause)
{
    static const struct port scans = {
        .number = PORT_TREE_SCAN, .purpose = PURPOSE_UPKEEP, .received = on_scan};
    static const struct port beacons = {
        .number = PORT_TREE_BEACON, .purpose = PURPOSE_UPKEEP, .received = on_beacon};
    static const struct port requests = {
        .number = PORT_TREE_REQUEST, .purpose = PURPOSE_UPKEEP, .received = on_request};
    static const struct port responses = {
        .number = PORT_TREE_RESPONSE, .purpose = PURPOSE_UPKEEP, .received = on_response};

    struct node *node = tree->node;
    bool by_id = value_is(node->settings, "network.ztree.addresses", "by-id");
    struct joining *joining = NEW(node->pool, struct joining);
    *joining = (struct joining){
        .tree = tree,
        .random = platform_random(node->platform, "joining"),
        .retry = {.node = node,
                  .timer = {.fire = on_timer, .context = joining},
                  .longest_wait = longest_pause},
        .link_test = link_test_open(node, on_link_tested, joining),
        .beacon_timer = {.fire = send_beacon, .context = joining},
        .by_id = by_id,
        .preferred = by_id ? (tree_address)(node->id - 1) : NO_ADDRESS,
    };
    joining->kinds = own_kinds(joining);
    hellos_of(node);
    link_open(node->link, &scans, joining);
    link_open(node->link, &beacons, joining);
    unicast_open(node->unicast, &requests, joining);
    unicast_open(node->unicast, &responses, joining);
    return joining;
}
