#include "broker/world/aids.h"

#include "broker/world/density.h"
#include "broker/world/protocols.h"
#include "lib/wire/roster.h"
#include "node/storage/scheme.h"

void aids_hand_over(struct pool *pool, struct briefing *briefing, const char *name,
                    struct value *help)
{
    struct value *given = (struct value *)briefing->given;
    if (!given)
        briefing->given = given = value_new(pool, VALUE_MAP);
    value_set(pool, given, name, help);
}

static void give_traffic_peers(struct pool *pool, struct plan *plan)
{
    const struct field *field = &plan->field;
    for (uint32_t i = 0; field->count > 1 && i < field->count; i++) {
        bool next = i == 0 || (i + 1 < field->count && topology_reaches(field->topology, i, i + 1));
        aids_hand_over(pool, &plan->briefings[i], "traffic_peer",
                       value_new_whole(pool, field->sites[next ? i + 1 : i - 1].address));
    }
}

static void give_everyone(struct pool *pool, struct plan *plan, const char *name,
                          struct value *help)
{
    for (size_t i = 0; i < plan->field.count; i++)
        aids_hand_over(pool, &plan->briefings[i], name, help);
}

static void enrol(struct buffer *roster, const struct site *site)
{
    struct roster_entry entry = {site->position.x, site->position.y, site->address};
    buffer_append(roster, &entry, sizeof entry);
}

static struct value *as_value(const struct buffer *buffer)
{
    return value_new_bytes(buffer->pool, buffer_bytes(buffer));
}

/* Mules come last in the field, and are in no roster. */
static size_t count_standing(const struct field *field)
{
    size_t count = field->count;
    while (field->sites[count - 1].role == ROLE_MULE)
        count--;
    return count;
}

/* A unicast needs its acknowledgement, so only links that work both ways make neighbours. */
static bool are_neighbours(const struct field *field, uint32_t a, uint32_t b)
{
    return field->sites[b].role != ROLE_MULE && topology_reaches(field->topology, a, b) &&
           topology_reaches(field->topology, b, a);
}

static void give_neighbours(struct pool *pool, struct plan *plan)
{
    const struct field *field = &plan->field;
    for (uint32_t i = 0; i < count_standing(field); i++) {
        struct buffer roster = {.pool = pool};
        const struct link_list *list = &field->topology->from[i];
        for (size_t j = 0; j < list->count; j++)
            if (are_neighbours(field, i, list->links[j].to))
                enrol(&roster, &field->sites[list->links[j].to]);
        aids_hand_over(pool, &plan->briefings[i], "neighbours", as_value(&roster));
    }
}

static void give_roster(struct pool *pool, struct plan *plan)
{
    struct buffer roster = {.pool = pool};
    for (size_t i = 0; i < count_standing(&plan->field); i++)
        enrol(&roster, &plan->field.sites[i]);
    give_everyone(pool, plan, "roster", as_value(&roster));
}

static void give_link_map(struct pool *pool, struct plan *plan)
{
    const struct field *field = &plan->field;
    struct buffer starts = {.pool = pool};
    struct buffer links = {.pool = pool};
    uint32_t count = 0;
    buffer_append(&starts, &count, sizeof count);
    for (uint32_t i = 0; i < count_standing(field); i++) {
        const struct link_list *list = &field->topology->from[i];
        for (size_t j = 0; j < list->count; j++) {
            uint16_t to = (uint16_t)list->links[j].to;
            if (are_neighbours(field, i, to)) {
                buffer_append(&links, &to, sizeof to);
                count++;
            }
        }
        buffer_append(&starts, &count, sizeof count);
    }
    give_everyone(pool, plan, "link_starts", as_value(&starts));
    give_everyone(pool, plan, "links", as_value(&links));
}

static void give_sink(struct pool *pool, struct plan *plan)
{
    struct buffer roster = {.pool = pool};
    enrol(&roster, field_find(&plan->field, value_find(plan->scenario.settings, "network.root")));
    give_everyone(pool, plan, "sink", as_value(&roster));
}

void aids_give(struct pool *pool, struct plan *plan)
{
    const struct value *settings = plan->scenario.settings;
    unsigned needs = protocols_needs(plan);
    bool mapped = value_is(settings, "network.routing", "shortest");
    if (value_find(settings, "traffic"))
        give_traffic_peers(pool, plan);
    if (value_is(settings, "network.neighbours", "given"))
        give_neighbours(pool, plan);
    if (mapped || needs & NEEDS_ROSTER)
        give_roster(pool, plan);
    if (mapped)
        give_link_map(pool, plan);
    if (needs & NEEDS_SINK)
        give_sink(pool, plan);

    struct value *density = NULL;
    if (needs & (NEEDS_DENSITY | NEEDS_DENSITY_GRID))
        density = density_describe(pool, plan, needs & NEEDS_DENSITY_GRID);
    if (density)
        give_everyone(pool, plan, "density", density);

    /* Hardly an aid: a radio's range is in its data sheet. It means nothing on measured links. */
    if (value_is(settings, "radio.model", "unit-disk") ||
        value_is(settings, "radio.model", "ideal"))
        give_everyone(pool, plan, "range", value_find(settings, "radio.range"));
}

node_id aids_whose_turn(struct rota *rota, const struct ledger *ledger)
{
    const struct field *field = &ledger->plan->field;
    size_t quota = ledger->capacity / ledger->smallest_cost;
    for (size_t tried = 0; tried < field->count; tried++) {
        if (rota->taken < quota && ledger->alive[rota->keeper] &&
            field->sites[rota->keeper].role == ROLE_SENSOR)
            break;
        *rota = (struct rota){(uint32_t)((rota->keeper + 1) % field->count), 0};
    }
    rota->taken++;
    return field->sites[rota->keeper].address;
}
