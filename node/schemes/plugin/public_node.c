/* Starts a scheme on a node, stands round each of its hooks, and reports its mistakes. */
#include "node/schemes/plugin/public_node.h"

#include "lib/base/parse.h"
#include "node/memory/reading_values.h"
#include "node/net/hellos.h"
#include "node/net/neighbours.h"
#include "node/net/retry.h"
#include "node/schemes/plugin/ports.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    DEPTH_LIMIT = 200,      /* of hooks within hooks, which the stack has room for */
    INSTANT_LIMIT = 200000, /* of hooks at one instant */
    TEXT_LIMIT = 200,
    HOP_US = 10000,
};

void mistake_set(const struct motebed_node *self, const char *function, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!self->hooks->mistake)
        self->hooks->mistake =
            pool_printf(self->node->pool, "%s%s%s", function, *function ? ": " : "", text);
}

static void report_mistake(const struct motebed_node *self)
{
    struct hook_stack *hooks = self->hooks;
    if (hooks->mistake && !hooks->is_reported)
        record_mistake(self->node->platform, hooks->mistake);
    hooks->is_reported = hooks->mistake;
}

bool hook_enter(struct motebed_node *self, enum hook_kind kind)
{
    struct hook_stack *hooks = self->hooks;
    time_us now = node_now(self->node);
    hooks->calls_at_once = hooks->called_at == now ? hooks->calls_at_once + 1 : 1;
    hooks->called_at = now;
    if (hooks->depth == DEPTH_LIMIT)
        note_mistake(self, "",
                     "%d hooks have run within one another; routing a message calls `passing` or "
                     "`received` on the same node at once, so do not route it again from there",
                     DEPTH_LIMIT);
    if (hooks->calls_at_once == INSTANT_LIMIT) {
        note_mistake(self, "",
                     "%d hooks have run without any time passing; delays are in microseconds, so "
                     "multiply seconds by MOTEBED_SECOND",
                     INSTANT_LIMIT);
        report_mistake(self);
    }
    if (hooks->mistake)
        return false;
    if (hooks->depth++ == 0)
        hooks->kind = kind;
    return true;
}

void hook_leave(struct motebed_node *self)
{
    struct hook_stack *hooks = self->hooks;
    if (--hooks->depth > 0)
        return;
    while (hooks->scratch_count > 0)
        pool_free(hooks->scratch[--hooks->scratch_count]);
    pool_free(hooks->scratch);
    hooks->scratch = NULL;
    report_mistake(self);
}

bool may_record(const struct motebed_node *self, const char *function)
{
    if (self->hooks->kind == HOOK_QUIET)
        return note_mistake(self, function,
                            "the hook for a quiet message may only change the node's state; send "
                            "the message without `quiet`, or act from a timer");
    return !self->hooks->mistake;
}

bool may_act(const struct motebed_node *self, const char *function)
{
    if (self->hooks->kind == HOOK_FINAL)
        return note_mistake(self, function,
                            "the run is over, so `finish` may only count, observe and log");
    return may_record(self, function);
}

bool has_routes(const struct motebed_node *self, const char *function)
{
    return self->scheme->routes ||
           note_mistake(self, function, "it needs beacons; set the scheme's `.routes` to true");
}

bool is_sound_delay(const struct motebed_node *self, const char *function, int64_t delay_us)
{
    return (delay_us >= 0 && delay_us <= TIME_LIMIT) ||
           note_mistake(self, function,
                        "a delay of %lld microseconds is out of range; give 0 to a hundred years",
                        (long long)delay_us);
}

bool is_sound_text(const struct motebed_node *self, const char *function, const char *text)
{
    return (text && (self->scheme->version == 1 || (*text && strlen(text) <= TEXT_LIMIT))) ||
           note_mistake(self, function, "give a text of 1 to %d bytes", TEXT_LIMIT);
}

struct motebed_place place_to_public(const struct node *node, struct place place)
{
    struct point point = plane_point(&node->plane, place.spot);
    return (struct motebed_place){point.x, point.y, place.id};
}

bool place_from_public(const struct motebed_node *self, const char *function,
                       struct motebed_place given, struct place *place)
{
    if (!isfinite(given.x) || !isfinite(given.y))
        return note_mistake(self, function, "the place (%g, %g) is no position; give metres",
                            given.x, given.y);
    *place = (struct place){plane_spot(&self->node->plane, given.x, given.y), given.id};
    return true;
}

static void on_timer(void *context)
{
    const struct numbered_timer *timer = context;
    struct motebed_node *self = timer->owner;
    if (self->scheme->timer && hook_enter(self, HOOK_ORDINARY)) {
        self->scheme->timer(self, (int)(timer - self->timers));
        hook_leave(self);
    }
}

static struct motebed_place root_of(const struct node *node)
{
    struct roster sink = roster_given(node->briefing->given, "sink");
    if (sink.count > 0)
        return (struct motebed_place){sink.entries->x, sink.entries->y, (node_id)sink.entries->id};
    return (struct motebed_place){NAN, NAN,
                                  node->scheme->traits & TRAIT_ROOT
                                      ? (node_id)value_whole(node->settings, "network.root")
                                      : MOTEBED_NOBODY};
}

static size_t largest_reading(const struct node *node)
{
    const struct value *apps = value_find(node->settings, "apps");
    size_t largest = 0;
    for (size_t i = 0; i < value_count(apps); i++)
        largest = MAX(largest, (size_t)value_whole(value_at(apps, i), "size"));
    return largest;
}

static struct motebed_facts gather_facts(const struct node *node)
{
    const struct value *given = node->briefing->given;
    return (struct motebed_facts){
        .class_name = value_find(given, "class") ? value_text(given, "class") : "",
        .restarts = node->restarts,
        .capacity = memory_capacity(node->memory),
        .apps = (int)value_count(value_find(node->settings, "apps")),
        .reading_size = largest_reading(node),
        .range = value_number_or(given, "range", 0),
        .hop_us = mac_wait(node, HOP_US, 1),
        .ready_us = MAX(node->neighbours ? neighbours_ready_at(node->neighbours) : 0,
                        hellos_ready_at(node)),
        .root = root_of(node),
        .nodes = node->scheme->description->knows ? roster_given(given, "roster").count : 0,
    };
}

void *public_node_start(struct node *node)
{
    struct motebed_node *self = NEW(node->pool, struct motebed_node);
    *self = (struct motebed_node){
        .node = node,
        .scheme = node->scheme->description,
        .state = pool_array(node->pool, 1, node->scheme->description->state_size),
        .hooks = NEW(node->pool, struct hook_stack),
        .random = platform_random(node->platform, "plugin"),
        .filters_in_use = filters_in_use(node),
    };
    for (size_t i = 0; i < MOTEBED_TIMERS; i++)
        self->timers[i] =
            (struct numbered_timer){{.fire = on_timer, .context = &self->timers[i]}, self};

    /* Open ports make a node send hellos on some radios, which a silent baseline must not. */
    if (node->scheme->is_plugin || self->scheme->received)
        ports_open(self);
    if (self->scheme->asked)
        queries_open(self);
    self->facts = gather_facts(node);
    if (self->scheme->start && hook_enter(self, HOOK_ORDINARY)) {
        self->scheme->start(self);
        hook_leave(self);
    }
    return self;
}

void public_node_sensed(void *state, const struct item *item)
{
    struct motebed_node *self = state;
    struct motebed_item converted = item_to_public(self, item);
    take_custody(self, item->id);
    if (hook_enter(self, HOOK_ORDINARY)) {
        self->scheme->sensed(self, &converted);
        hook_leave(self);
    }
}

void public_node_finish(void *state)
{
    struct motebed_node *self = state;
    if (hook_enter(self, HOOK_FINAL)) {
        self->scheme->finish(self);
        hook_leave(self);
    }
}
