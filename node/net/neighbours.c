#include "node/net/neighbours.h"

#include "lib/wire/roster.h"
#include "node/deferred.h"
#include "node/net/hellos.h"
#include "node/net/planar.h"
#include "node/net/retry.h"

enum {
    EARLY_BEACONS = 3,   /* in quick succession, so that routing can start soon */
    BEACON_REQUESTS = 2, /* of those, the ones with which a latecomer asks for others' */
    PROBES = 6,          /* times that a neighbour is told of its being given up */
    KEPT_EXPIRIES = 8,   /* a dropped neighbour's position is kept this many times `expiry` */
};

enum { CORRECTIONS = 3 }; /* beacons after a move, in case some are lost */

struct neighbours {
    struct node *node;
    bool given, gabriel;
    time_us early_gap, beacon_every, expiry;
    struct random random;
    time_us began_at; /* when it could first hear beacons */
    time_us heard_at; /* from any node */
    struct timer timer, answer_timer;
    unsigned beacons_sent;

    struct neighbour *entries; /* the usable ones first */
    size_t count;
    struct neighbourhood usable;
    time_us sorted_until;   /* `usable` is valid until then; -1 forces a rebuild */
    uint64_t links_version; /* of hellos.h, when the planar graph was marked */
    time_us doubted_at;     /* see neighbours_had_nearer */
    unsigned corrections_left;
    time_us next_correction_at; /* see neighbours_correct_position */
};

static struct neighbour *find(const struct neighbours *table, node_id id)
{
    for (size_t i = 0; i < table->count; i++)
        if (table->entries[i].place.id == id)
            return &table->entries[i];
    return NULL;
}

const struct neighbour *neighbourhood_find(const struct neighbourhood *around, node_id id)
{
    for (size_t i = 0; i < around->count; i++)
        if (around->neighbours[i].place.id == id)
            return &around->neighbours[i];
    return NULL;
}

void neighbours_locate(const struct neighbours *table, node_id id, struct spot *spot)
{
    const struct neighbour *entry = find(table, id);
    if (entry)
        *spot = entry->place.spot;
}

static bool is_usable(const struct neighbour *entry, time_us now)
{
    return entry->usable_from <= now && now < entry->usable_until && !entry->is_weak;
}

static void note_alive(struct neighbours *table, struct neighbour *entry)
{
    time_us now = node_now(table->node);
    if (!entry->listed && !entry->is_weak)
        table->sorted_until = -1;
    entry->usable_from = now;
    entry->usable_until = table->given ? TIME_NEVER : now + table->expiry;
    entry->give_ups = 0;
}

/* A node that has heard no neighbour at all for a while, as under a jammer, may have been given up
 * by them. */
static void on_heard(void *context, node_id id)
{
    struct neighbours *table = context;
    struct neighbour *entry = find(table, id);
    time_us now = node_now(table->node);
    if (!table->given && table->heard_at > 0 && now - table->heard_at > 2 * table->beacon_every)
        table->doubted_at = now;
    table->heard_at = now;
    if (entry)
        note_alive(table, entry);
}

static void note_place(struct neighbours *table, struct place place)
{
    struct neighbour *entry = find(table, place.id);
    if (!entry) {
        APPEND(table->node->pool, table->entries, table->count,
               (struct neighbour){.place = place, .lost_at = -1});
        entry = &table->entries[table->count - 1];
    }
    if (!same_spot(entry->place.spot, place.spot)) {
        table->sorted_until = -1;
        table->doubted_at = node_now(table->node);
    }
    entry->place = place;
    note_alive(table, entry);
}

/* Drops a neighbour, and returns whether it was usable. A table that the scenario gave has no
 * beacons to restore it after a false alarm, so there it is only suspended, for longer each
 * time. */
static bool note_gone(struct neighbours *table, node_id id)
{
    struct neighbour *entry = find(table, id);
    time_us now = node_now(table->node);
    if (!entry || !is_usable(entry, now))
        return false;
    if (table->given)
        entry->usable_from = now + backoff(table->node, table->expiry, entry->give_ups++);
    else
        entry->usable_until = now;
    entry->lost_at = now;
    table->sorted_until = -1;
    return true;
}

static void send_beacon(const struct neighbours *table)
{
    struct packet packet;
    packet_start(&packet);
    put_spot(&packet, node_place(table->node).spot);
    link_send(table->node->link, PORT_BEACON, NODE_BROADCAST, packet_bytes(&packet));
}

static void report_missing(const struct neighbours *table, node_id id, node_id to)
{
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, id);
    link_send(table->node->link, PORT_MISSING, to, packet_bytes(&packet));
}

static void schedule_beacon(struct neighbours *table)
{
    time_us now = node_now(table->node);
    time_us early_gap = table->early_gap;
    time_us delay = table->beacon_every / 2 + random_time(&table->random, table->beacon_every);
    if (table->beacons_sent < EARLY_BEACONS)
        delay = table->began_at + table->beacons_sent * early_gap +
                random_time(&table->random, early_gap) - now;
    platform_start_timer(table->node->platform, &table->timer, MAX(delay, 0));
}

static void on_beacon_due(void *context)
{
    struct neighbours *table = context;
    send_beacon(table);
    if (!table->given && table->node->started_at > 0 && table->beacons_sent < BEACON_REQUESTS)
        report_missing(table, NODE_BROADCAST, NODE_BROADCAST);
    table->beacons_sent++;
    if (!table->given || table->beacons_sent < EARLY_BEACONS)
        schedule_beacon(table);
}

static void on_beacon(void *context, const struct delivery *delivery)
{
    struct reader reader = {.rest = delivery->body};
    struct place place = {get_spot(&reader), delivery->from};
    if (!reader.failed)
        note_place(context, place);
}

static void answer_latecomer(void *context)
{
    send_beacon(context);
}

static void probe(void *context, struct bytes id)
{
    const struct neighbours *table = context;
    const struct neighbour *entry = find(table, get_u16(&(struct reader){.rest = id}));
    if (entry && !entry->is_weak && !is_usable(entry, node_now(table->node)))
        report_missing(table, entry->place.id, entry->place.id);
}

void neighbours_forget(struct neighbours *table, node_id id)
{
    const struct node *node = table->node;
    if (!note_gone(table, id))
        return;
    report_missing(table, id, NODE_BROADCAST);
    struct packet packet;
    packet_start(&packet);
    put_u16(&packet, id);
    for (unsigned i = 0; i < PROBES; i++)
        defer_call(node, backoff(node, mac_wait(node, SECOND / 2, 40), i), probe, table,
                   packet_bytes(&packet));
}

/* A report is not believed of a neighbour that this node has just heard. */
static void on_missing(void *context, const struct delivery *delivery)
{
    struct neighbours *table = context;
    const struct node *node = table->node;
    struct reader reader = {.rest = delivery->body};
    node_id id = get_u16(&reader);
    time_us heard_at = link_heard_at(node->link, id);
    if (reader.failed)
        return;
    if (id == node->id) {
        table->doubted_at = node_now(node);
        send_beacon(table);
    } else if (id == NODE_BROADCAST) {
        if (!table->answer_timer.running)
            platform_start_timer(node->platform, &table->answer_timer,
                                 random_time(&table->random, table->early_gap));
    } else if (heard_at < 0 || node_now(node) - heard_at > mac_wait(node, SECOND / 2, 40)) {
        note_gone(table, id);
    }
}

/* Moves the usable entries to the front, and forgets those that are long gone. Returns whether the
 * usable set has changed. */
static bool sort_entries(struct neighbours *table, time_us now)
{
    size_t usable = 0;
    size_t kept = 0;
    bool changed = table->sorted_until < 0;
    table->sorted_until = TIME_NEVER;
    for (size_t i = 0; i < table->count; i++) {
        struct neighbour entry = table->entries[i];
        changed |= entry.listed != is_usable(&entry, now);
        entry.listed = is_usable(&entry, now);
        if (entry.usable_until <= now)
            entry.lost_at = entry.usable_until;
        else if (!entry.is_weak)
            table->sorted_until =
                MIN(table->sorted_until, entry.listed ? entry.usable_until : entry.usable_from);
        if ((now - entry.usable_until) / KEPT_EXPIRIES > table->expiry) {
            table->doubted_at = MAX(table->doubted_at, entry.lost_at);
            continue;
        }
        table->entries[kept] = entry.listed ? table->entries[usable] : entry;
        kept++;
        if (entry.listed)
            table->entries[usable++] = entry;
    }
    table->count = kept;
    table->usable.neighbours = table->entries;
    table->usable.count = usable;
    return changed;
}

static void mark_weak_links(struct neighbours *table, struct hellos *links)
{
    table->links_version = hellos_version(links);
    for (struct neighbour *entry = table->entries; entry < table->entries + table->count; entry++) {
        bool is_weak = hellos_reject(links, entry->place.id);
        if (is_weak == entry->is_weak)
            continue;
        if (entry->listed)
            entry->lost_at = node_now(table->node);
        entry->is_weak = is_weak;
        table->sorted_until = -1;
    }
}

struct neighbourhood neighbours_now(struct neighbours *table)
{
    time_us now = node_now(table->node);
    struct place self = node_place(table->node);
    bool moved = !same_spot(self.spot, table->usable.self.spot);
    table->usable.self = self;
    if (moved) {
        table->doubted_at = now;
        table->corrections_left = CORRECTIONS;
    }
    struct hellos *links = table->node->hellos;
    bool relinked = links && hellos_version(links) != table->links_version;
    if (relinked)
        mark_weak_links(table, links);
    if ((now >= table->sorted_until && sort_entries(table, now)) || moved || relinked)
        planar_mark(self.spot, table->entries, table->usable.count, table->gabriel, links);
    return table->usable;
}

void neighbours_correct_position(struct neighbours *table)
{
    time_us now = node_now(table->node);
    if (table->corrections_left == 0 || now < table->next_correction_at)
        return;
    table->corrections_left--;
    table->next_correction_at = now + mac_wait(table->node, SECOND / 4, 16);
    send_beacon(table);
}

time_us neighbours_ready_at(const struct neighbours *table)
{
    return table->given ? 0
                        : table->began_at + EARLY_BEACONS * table->early_gap +
                              mac_wait(table->node, 50 * MILLISECOND, 8);
}

time_us neighbours_time_to_rejoin(const struct neighbours *table)
{
    return table->node->started_at > 0 ? node_time_until(table->node, neighbours_ready_at(table))
                                       : 0;
}

bool neighbours_had_nearer(struct neighbours *table, struct spot spot, time_us since)
{
    struct place self = neighbours_now(table).self;
    for (size_t i = 0; i < table->count; i++)
        if (table->entries[i].lost_at >= since && is_nearer(table->entries[i].place, self, spot))
            return true;
    return table->doubted_at >= since;
}

struct neighbours *neighbours_of(struct node *node)
{
    static const struct port beacons = {
        .number = PORT_BEACON, .purpose = PURPOSE_UPKEEP, .received = on_beacon, .quiet = true};
    static const struct port missing = {
        .number = PORT_MISSING, .purpose = PURPOSE_UPKEEP, .received = on_missing};
    if (node->neighbours)
        return node->neighbours;

    hellos_of(node);
    const struct value *settings = value_find(node->settings, "network");
    struct neighbours *table = node->neighbours = NEW(node->pool, struct neighbours);
    *table = (struct neighbours){
        .node = node,
        .given = value_is(settings, "neighbours", "given"),
        .gabriel = value_is(settings, "planar", "gabriel"),
        .early_gap = MIN(mac_wait(node, SECOND, 40), value_time(settings, "beacon")),
        .beacon_every = value_time(settings, "beacon"),
        .expiry = value_time(settings, "expiry"),
        .random = platform_random(node->platform, "beacons"),
        .timer = {.fire = on_beacon_due, .context = table},
        .answer_timer = {.fire = answer_latecomer, .context = table},
        .began_at = hellos_ready_at(node),
        .usable.self = node_place(node),
        .sorted_until = -1,
        .doubted_at = node->started_at > 0 ? node->started_at : -1,
    };
    link_open(node->link, &beacons, table);
    link_open(node->link, &missing, table);
    link_listen(node->link, on_heard, table);

    struct roster given = roster_given(node->briefing->given, "neighbours");
    for (size_t i = 0; i < given.count; i++)
        note_place(table, node_place_of(node, &given.entries[i]));
    /* Where tables are given, a latecomer's first beacons tell those that have given it up. */
    if (!table->given || node->started_at > 0)
        schedule_beacon(table);
    return table;
}
