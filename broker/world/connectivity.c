#include "broker/world/connectivity.h"

#include "lib/results/recovery/parts.h"

struct connectivity {
    struct parts_writer *writer;
    bool links_change;

    /* Not the radio's own, whose lists of links are in use while frames are on the air. */
    struct propagation *propagation;
    const struct link_list **lists;

    time_us surveyed_at; /* or -1 */
    bool has_changed;    /* since then, a node or a jammer has been switched on or off */
};

struct connectivity *connectivity_create(const struct ledger *ledger)
{
    const struct field *field = &ledger->plan->field;
    struct pool *pool = ledger->pool;
    struct connectivity *self = NEW(pool, struct connectivity);
    int64_t *ids = NEW_ARRAY(pool, int64_t, field->deployed);
    for (size_t i = 0; i < field->deployed; i++) {
        ids[i] = field->sites[i].id;
        self->links_change |= field->sites[i].route.count > 0;
    }
    self->links_change |= field->link_count > 0 && field->links[field->link_count - 1].at > 0;
    self->writer = parts_writer_create(pool, ledger->run_id, ids, field->deployed);
    self->propagation = propagation_create(pool, field->topology, &field->propagation);
    self->lists = NEW_ARRAY(pool, const struct link_list *, field->deployed);
    self->surveyed_at = -1;
    return self;
}

static bool delivers(const struct radio_link *link)
{
    return link && link->in_range;
}

void connectivity_note_change(const struct ledger *ledger)
{
    ledger->connectivity->has_changed = true;
}

void connectivity_survey(const struct ledger *ledger, time_us now)
{
    struct connectivity *self = ledger->connectivity;
    bool links_are_stale = self->surveyed_at < 0 || (self->links_change && self->surveyed_at < now);
    if (!links_are_stale && !self->has_changed)
        return;
    self->surveyed_at = now;
    self->has_changed = false;

    for (uint32_t node = 0; node < ledger->plan->field.deployed; node++) {
        self->lists[node] = NULL;
        if (!ledger->alive[node] || propagation_is_jammed(self->propagation, node, now, now))
            continue;
        const struct link_list *list = propagation_links(self->propagation, node, now);
        self->lists[node] = list;
        for (size_t i = 0; i < list->count; i++) {
            uint32_t other = list->links[i].to;
            if (other < node && self->lists[other] && delivers(&list->links[i]) &&
                delivers(links_find(self->lists[other], node)))
                parts_link(self->writer, node, other);
        }
    }
    parts_write(self->writer, ledger->database, ledger->alive, now);
}

bool connectivity_has_nearer(const struct ledger *ledger, time_us now, uint32_t node,
                             struct point target)
{
    const double rounding_m = 1e-3; /* nodes know positions in whole units */
    const struct connectivity *self = ledger->connectivity;
    size_t count = ledger->plan->field.deployed;
    if (node >= count)
        return false;
    double own = ground_distance(propagation_position(self->propagation, node, now), target);
    for (uint32_t other = 0; other < count; other++)
        if (ledger->alive[other] && parts_are_joined(self->writer, node, other) &&
            ground_distance(propagation_position(self->propagation, other, now), target) <
                own - rounding_m)
            return true;
    return false;
}
