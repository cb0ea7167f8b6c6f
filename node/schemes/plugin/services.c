/* The public functions for what a node knows, its timers, and its own results. */
#include "lib/base/hash.h"
#include "lib/base/parse.h"
#include "node/net/neighbours.h"
#include "node/schemes/plugin/public_node.h"

#include <stdarg.h>
#include <stdio.h>

enum { ALLOCATION_LIMIT = 1 << 30, LINE_SIZE = 512 };

void *motebed_state(struct motebed_node *node)
{
    enum { SPARE_STATE = 1 << 20 };
    if (node->scheme->state_size == 0 && node->scheme->version > 1 && !node->hooks->mistake) {
        note_mistake(node, __func__, "set the scheme's `state_size` to the size of its state");
        node->state = pool_array(node->node->pool, 1, SPARE_STATE);
    }
    return node->state;
}

void *motebed_allocate(struct motebed_node *node, void *block, size_t size)
{
    if (size > ALLOCATION_LIMIT)
        note_mistake(node, __func__, "%zu bytes are too many; ask for at most 1 GiB", size);
    else if (size > 0)
        return pool_resize(node->node->pool, block, size);
    else
        pool_free(block);
    return NULL;
}

const struct motebed_facts *motebed_facts(const struct motebed_node *node)
{
    return &node->facts;
}

struct motebed_place motebed_self(const struct motebed_node *node)
{
    struct point position = node->node->briefing->position;
    return (struct motebed_place){position.x, position.y, node->node->id};
}

void motebed_field(const struct motebed_node *node, double *x, double *y, double *width,
                   double *height)
{
    const struct area *field = &node->node->briefing->field;
    *x = field->x;
    *y = field->y;
    *width = field->width;
    *height = field->height;
}

int64_t motebed_now(const struct motebed_node *node)
{
    return node_now(node->node);
}

double motebed_energy(const struct motebed_node *node)
{
    if (!(node->scheme->traits & MOTEBED_ENERGY))
        note_mistake(node, __func__, "add MOTEBED_ENERGY to the scheme's `traits`");
    return platform_joules_left(node->node->platform);
}

double motebed_random(struct motebed_node *node)
{
    return random_unit(&node->random);
}

double motebed_hash(const struct motebed_node *node, int app, int64_t key, unsigned draw)
{
    const struct node *inner = node->node;
    uint64_t hash = inner->briefing->seed;
    if (is_app(inner, app))
        hash = hash_text(
            value_text(value_at(value_find(inner->settings, "apps"), (size_t)app), "name"), hash);
    else if (app != MOTEBED_ANY)
        note_mistake(node, __func__,
                     "there is no application %d; give an item's or a query's `app`", app);
    return random_unit(&(struct random){hash_more(hash_more(hash, (uint64_t)key), draw)});
}

static const struct value *find_setting(const struct motebed_node *node, const char *function,
                                        const char *name)
{
    struct suggestion suggestion = {.word = name};
    if (!is_sound_text(node, function, name))
        return NULL;
    EACH_KEY (key, node->node->scheme->about.keys)
        suggestion_offer(&suggestion, key->name);
    bool is_undeclared;
    const struct value *setting =
        value_look_up(value_find(node->node->settings, "storage"), name, &is_undeclared);
    if (!setting && suggestion.nearest)
        note_mistake(node, function, "the scheme has no setting \"%s\"; did you mean \"%s\"?", name,
                     suggestion.nearest);
    else if (!setting)
        note_mistake(node, function, "the scheme has no setting \"%s\"; declare it in `settings`",
                     name);
    return setting;
}

double motebed_setting(const struct motebed_node *node, const char *name)
{
    const struct value *setting = find_setting(node, __func__, name);
    if (setting && setting->kind < VALUE_TEXT)
        return setting->kind == VALUE_NUMBER ? setting->number : (double)setting->whole;
    if (setting)
        note_mistake(node, __func__, "\"%s\" is no number; use motebed_setting_text", name);
    return 0;
}

const char *motebed_setting_text(const struct motebed_node *node, const char *name)
{
    const struct value *setting = find_setting(node, __func__, name);
    if (setting && setting->kind == VALUE_TEXT)
        return setting->text;
    if (setting)
        note_mistake(node, __func__, "\"%s\" is no text; use motebed_setting", name);
    return "";
}

static bool may_use_timer(const struct motebed_node *node, const char *function, int number)
{
    if (number < 0 || number >= MOTEBED_TIMERS)
        return note_mistake(node, function, "there is no timer %d; use 0 to %d", number,
                            MOTEBED_TIMERS - 1);
    return may_act(node, function);
}

void motebed_start_timer(struct motebed_node *node, int number, int64_t delay_us)
{
    if (!node->scheme->timer && node->scheme->version > 1)
        note_mistake(node, __func__, "give the scheme a `timer` hook");
    if (may_use_timer(node, __func__, number) && is_sound_delay(node, __func__, delay_us))
        platform_start_timer(node->node->platform, &node->timers[number].timer, delay_us);
}

void motebed_stop_timer(struct motebed_node *node, int number)
{
    if (may_use_timer(node, __func__, number))
        platform_stop_timer(node->node->platform, &node->timers[number].timer);
}

size_t motebed_neighbours(struct motebed_node *node, struct motebed_place *places, size_t room)
{
    if (!has_routes(node, __func__))
        return 0;
    struct neighbourhood around = neighbours_now(node->node->neighbours);
    for (size_t i = 0; places && i < MIN(around.count, room); i++)
        places[i] = place_to_public(node->node, around.neighbours[i].place);
    return around.count;
}

bool motebed_was_nearest(struct motebed_node *node, struct motebed_place to, int64_t since_us)
{
    struct place place = {.id = NODE_NONE};
    return has_routes(node, __func__) && place_from_public(node, __func__, to, &place) &&
           !neighbours_had_nearer(node->node->neighbours, place.spot, MAX(since_us, 0));
}

struct motebed_link motebed_link(const struct motebed_node *node, uint16_t neighbour)
{
    const struct link *link = node->node->link;
    return (struct motebed_link){.heard_us = link_heard_at(link, neighbour),
                                 .rssi_dbm = link_rssi_dbm(link, neighbour),
                                 .quality = link_acknowledged_share(link, neighbour)};
}

const char *standard_family_of(const char *metric)
{
    static const char *const families[] = {
        "items.",  "copies.", "codewords.", "drops.",  "retrieve.", "requests.",
        "query.",  "nodes.",  "field.",     "energy.", "receives.", "sends.",
        "frames.", "net.",    "flash.",     "coding.", "repairs.",  "memory."};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (strncmp(metric, families[i], strlen(families[i])) == 0)
            return families[i];
    return NULL;
}

static bool is_own_name(const struct motebed_node *node, const char *function, const char *name)
{
    if (!may_record(node, function) || !is_sound_text(node, function, name))
        return false;
    const char *family = node->scheme->version > 1 ? standard_family_of(name) : NULL;
    return !family ||
           note_mistake(node, function, "names that begin with \"%s\" are motebed's; use \"%s.%s\"",
                        family, node->scheme->name, name + strlen(family));
}

void motebed_count(struct motebed_node *node, const char *metric, int64_t amount)
{
    if (is_own_name(node, __func__, metric))
        record_count(node->node->platform, metric, amount);
}

void motebed_observe(struct motebed_node *node, const char *name, int64_t subject, double value)
{
    if (is_own_name(node, __func__, name))
        record_observed(node->node->platform, name, subject, value);
}

void motebed_log(const struct motebed_node *node, const char *format, ...)
{
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    platform_log(node->node->platform, line);
}

void motebed_fail(const struct motebed_node *node, const char *format, ...)
{
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    note_mistake(node, "", "%s", line);
}
