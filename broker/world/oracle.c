#include "broker/world/oracle.h"

#include "broker/world/mules.h"
#include "lib/base/portable_math.h"
#include "lib/wire/roster.h"
#include "node/memory/codewords.h"
#include "node/schemes/scheme.h"

void oracle_hand_over(struct pool *pool, struct briefing *briefing, const char *name,
                      struct value *knowledge)
{
    struct value *given = (struct value *)briefing->given;
    if (!given)
        briefing->given = given = value_new(pool, VALUE_MAP);
    value_set(pool, given, name, knowledge);
}

/* 0 out of range. Within it, all links of a disk count alike. */
static double strength(const struct field *field, uint32_t from, uint32_t to)
{
    const struct radio_link *link = links_find(&field->topology->from[from], to);
    return link && link->in_range ? fmax(link->power, 1) : 0;
}

/* Gives each node a destination for test traffic: the next node if that is in range, and the
 * previous one is not much stronger; or else the previous one. The first always gets the next. */
static void give_traffic_peers(struct pool *pool, struct plan *plan)
{
    const struct field *field = &plan->field;
    for (uint32_t i = 0; field->deployed > 1 && i < field->deployed; i++) {
        double forward = i + 1 < field->deployed ? strength(field, i, i + 1) : 0;
        bool next = i == 0 || (forward > 0 && 2 * forward > strength(field, i, i - 1));
        oracle_hand_over(pool, &plan->briefings[i], "traffic_peer",
                         value_new_whole(pool, field->sites[next ? i + 1 : i - 1].address));
    }
}

static void give_everyone(struct pool *pool, struct plan *plan, const char *name,
                          struct value *knowledge)
{
    for (size_t i = 0; i < plan->field.count; i++)
        oracle_hand_over(pool, &plan->briefings[i], name, knowledge);
}

static void add_to_roster(struct buffer *roster, const struct site *site)
{
    struct roster_entry entry = {site->position.x, site->position.y, site->address};
    buffer_append(roster, &entry, sizeof entry);
}

static struct value *as_value(const struct buffer *buffer)
{
    return value_new_bytes(buffer->pool, buffer_bytes(buffer));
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
    for (uint32_t i = 0; i < field->deployed; i++) {
        struct buffer roster = {.pool = pool};
        const struct link_list *list = &field->topology->from[i];
        for (size_t j = 0; j < list->count; j++)
            if (are_neighbours(field, i, list->links[j].to))
                add_to_roster(&roster, &field->sites[list->links[j].to]);
        oracle_hand_over(pool, &plan->briefings[i], "neighbours", as_value(&roster));
    }
}

static struct value *roster_of(struct pool *pool, const struct field *field, size_t first,
                               size_t end)
{
    struct buffer roster = {.pool = pool};
    for (size_t i = first; i < end; i++)
        add_to_roster(&roster, &field->sites[i]);
    return as_value(&roster);
}

/* Gives the whole neighbour graph to the nodes from `first` up to, but not including, `end`.
 * `links` holds all the adjacency lists end to end, and `link_starts` says where each begins. */
static void give_link_map(struct pool *pool, struct plan *plan, size_t first, size_t end)
{
    const struct field *field = &plan->field;
    struct buffer starts = {.pool = pool};
    struct buffer links = {.pool = pool};
    uint32_t count = 0;
    buffer_append(&starts, &count, sizeof count);
    for (uint32_t i = 0; i < field->deployed; i++) {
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
    for (size_t i = first; i < end; i++) {
        oracle_hand_over(pool, &plan->briefings[i], "link_starts", as_value(&starts));
        oracle_hand_over(pool, &plan->briefings[i], "links", as_value(&links));
    }
}

static void give_sink(struct pool *pool, struct plan *plan)
{
    struct buffer roster = {.pool = pool};
    add_to_roster(&roster,
                  field_find(&plan->field, value_find(plan->scenario.settings, "network.root")));
    give_everyone(pool, plan, "sink", as_value(&roster));
}

static void give_mule_map(struct pool *pool, struct plan *plan, struct briefing *briefing)
{
    const struct field *field = &plan->field;
    struct buffer sites = {.pool = pool};
    for (size_t i = 0; i < field->deployed; i++)
        buffer_append(&sites, &field->sites[i].position, sizeof(struct point));
    oracle_hand_over(pool, briefing, "sites", as_value(&sites));
    oracle_hand_over(pool, briefing, "roster", roster_of(pool, field, 0, field->deployed));
}

static void give_mules(struct pool *pool, struct plan *plan)
{
    const struct field *field = &plan->field;
    struct value *mules = roster_of(pool, field, field->deployed, field->count);
    size_t site = field->deployed;
    for (struct mule_iterator iterator = {0}; mules_next(plan->scenario.settings, &iterator);
         site++) {
        struct briefing *briefing = &plan->briefings[site];
        struct value *mule = value_new(pool, VALUE_MAP);
        value_set(pool, mule, "number",
                  value_new_whole(pool, (int64_t)(site - field->deployed + 1)));
        value_set(pool, mule, "entry", value_new_whole(pool, (int64_t)iterator.entry));
        value_set(pool, mule, "share", value_new_whole(pool, (int64_t)iterator.share));
        oracle_hand_over(pool, briefing, "mule", mule);
        oracle_hand_over(pool, briefing, "mules", mules);
        if (!value_is(iterator.settings, "path", "waypoints"))
            give_mule_map(pool, plan, briefing);
        if (value_is(iterator.settings, "path", "walk"))
            give_link_map(pool, plan, site, site + 1);
    }
}

static bool give_producers(struct pool *pool, struct plan *plan, size_t app, struct error *error)
{
    struct buffer roster = {.pool = pool};
    for (size_t i = 0; i < plan->field.deployed; i++)
        if (plan->briefings[i].produces >> app & 1)
            add_to_roster(&roster, &plan->field.sites[i]);
    give_everyone(pool, plan, pool_printf(pool, "%s", producers_name(app).text), as_value(&roster));

    struct linear_code code = network_code_of(&plan->briefings[0], app).linear;
    if (code.readings == 0 || codeword_size(&code) <= CODEWORD_LIMIT)
        return true;
    size_t element = (size_t)code.bits / 8;
    size_t payload = codeword_size(&code) - codeword_payload_offset(&code);
    return refuse_at(error, value_at(value_find(plan->scenario.settings, "apps"), app)->origin,
                     "apps[%zu] has %zu producers, but a codeword has room for %zu; lower its "
                     "producers or its size, %sor split it into several applications",
                     app, code.readings, (CODEWORD_LIMIT - payload) / element,
                     element > 1 ? "set storage.bits to 8, " : "");
}

bool oracle_list_producers(struct pool *pool, struct plan *plan, struct error *error)
{
    size_t apps = value_count(value_find(plan->scenario.settings, "apps"));
    for (size_t i = 0; plan->scheme->traits & TRAIT_CODEWORDS && i < apps; i++)
        if (!give_producers(pool, plan, i, error))
            return false;
    return true;
}

/* A real sensor could know from the data sheets how far the weakest radio in its network reaches,
 * and whether all reach equally far. With links given one by one there is no range to tell. */
static void give_disk_range(struct pool *pool, struct plan *plan)
{
    const struct disk *disk = &plan->field.propagation.coverage.disk;
    if (value_is(plan->scenario.settings, "radio.model", "links"))
        return;
    double shortest = disk->ranges ? disk->ranges[0] : disk->range;
    bool differ = false;
    for (uint32_t i = 1; disk->ranges && i < plan->field.count; i++) {
        differ |= i < plan->field.deployed && disk->ranges[i] != disk->ranges[0];
        shortest = fmin(shortest, disk->ranges[i]);
    }
    give_everyone(pool, plan, "range", value_new_number(pool, shortest));
    if (differ)
        give_everyone(pool, plan, "one_way_links", value_new_flag(pool, true));
}

/* A radio can measure its own noise floor. The range that it is told is one within which nearly all
 * links of the weakest class of radio are good, unless walls are in the way. */
static void give_signal_levels(struct pool *pool, struct plan *plan, const struct path_loss *model)
{
    const struct value *settings = plan->scenario.settings;
    const struct value *radio = value_find(settings, "radio");
    double power_dbm = INFINITY;
    for (size_t i = 0; i < plan->field.count; i++) {
        oracle_hand_over(pool, &plan->briefings[i], "noise_dbm",
                         value_new_number(pool, model->stations[i].noise_dbm));
        power_dbm = fmin(power_dbm,
                         site_setting(settings, &plan->field.sites[i], "radio.power_dbm")->number);
    }
    give_everyone(pool, plan, "one_way_links", value_new_flag(pool, true));
    if (model->gains)
        return;
    double sigma_db =
        portable_hypot(model->shadowing_db, portable_hypot(value_number(radio, "power_offset_db"),
                                                           value_number(radio, "noise_offset_db")));
    double margin_db = value_number(settings, "network.good_snr_db") - HALF_DELIVERY_SNR_DB +
                       model->fading_db + sigma_db;
    give_everyone(pool, plan, "range",
                  value_new_number(pool, range_of_power(radio, power_dbm - margin_db)));
}

static struct field_view view_field(struct pool *pool, const struct plan *plan)
{
    return (struct field_view){.pool = pool,
                               .scenario = plan->scenario.settings,
                               .area = plan->field.area,
                               .nodes = plan->briefings,
                               .count = plan->field.count,
                               .deployed = plan->field.deployed};
}

void oracle_brief(struct pool *pool, struct plan *plan)
{
    const struct value *settings = plan->scenario.settings;
    const struct oracle *oracle = &plan->scheme->oracle;
    unsigned grants = oracle->grants ? oracle->grants(settings) : 0;
    bool mapped = value_is(settings, "network.routing", "shortest");
    if (value_find(settings, "traffic"))
        give_traffic_peers(pool, plan);
    if (value_is(settings, "network.neighbours", "given"))
        give_neighbours(pool, plan);
    if (mapped || grants & GRANT_ROSTER)
        give_everyone(pool, plan, "roster", roster_of(pool, &plan->field, 0, plan->field.deployed));
    if (mapped)
        give_link_map(pool, plan, 0, plan->field.count);
    if (plan->scheme->traits & TRAIT_SINK)
        give_sink(pool, plan);

    struct field_view field = view_field(pool, plan);
    struct value *facts = oracle->brief ? oracle->brief(&field) : NULL;
    if (facts)
        give_everyone(pool, plan, "oracle", facts);

    const struct path_loss *path_loss = plan->field.propagation.coverage.path_loss;
    if (path_loss)
        give_signal_levels(pool, plan, path_loss);
    else
        give_disk_range(pool, plan);
    for (size_t i = 0; i < plan->field.count; i++) {
        const struct site *site = &plan->field.sites[i];
        if (site->starts_at > 0)
            oracle_hand_over(pool, &plan->briefings[i], "starts_at",
                             value_new_time(pool, site->starts_at));
        if (site->class)
            oracle_hand_over(pool, &plan->briefings[i], "class", value_find(site->class, "name"));
    }
    if (value_find(settings, "radio.queue")) /* the length of the node's own queue */
        give_everyone(pool, plan, "queue", value_find(settings, "radio.queue"));
    if (plan->radio.mac == MAC_CONTIKIMAC) /* and how its MAC is set up */
        give_everyone(pool, plan, "check_period", value_new_time(pool, plan->radio.check_period));

    give_mules(pool, plan);
}

static size_t copies_held(const void *ledger, size_t node)
{
    return ((const struct ledger *)ledger)->holdings[node].copies.count;
}

bool oracle_answer(const struct ledger *ledger, time_us now, void **state, struct bytes question,
                   int64_t *answer, const char **mistake, struct error *error)
{
    const struct oracle *oracle = &ledger->plan->scheme->oracle;
    if (!oracle->answer)
        return fail(error, "asked an oracle, which its scheme does not have");
    if (!*state)
        *state = pool_array(ledger->pool, 1, oracle->state_size);
    struct field_view field = view_field(ledger->pool, ledger->plan);
    field.alive = ledger->alive;
    field.item_cost = ledger->smallest_cost;
    field.now = now;
    field.ledger = ledger;
    field.copies_held = copies_held;
    *answer = oracle->answer(&field, *state, question, mistake);
    return true;
}
