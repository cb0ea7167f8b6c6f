#include "node/app/querying.h"

#include "node/collect/lookup.h"
#include "node/collect/rebuilder.h"
#include "node/schemes/scheme.h"

struct querying {
    struct node *node;
    struct scheduled_query *queries;
};

/* One query entry of `collect` that this node has to issue. */
struct scheduled_query {
    struct scheduled_query *next;
    struct querying *querying;
    const struct value *settings;
    struct selection selection;
    struct timer timer;

    struct selection *own; /* a ring of the node's latest readings, for the key `own` */
    size_t own_limit, own_count;
};

/* Returns the key to ask for. If the query names none and all the application's readings share one
 * key, it is that key. */
static int64_t key_for(const struct value *apps, const struct selection *selection, size_t app)
{
    bool has_one_key = value_is(value_at(apps, app), "keys", "app");
    return selection->key == ANY && has_one_key ? (int64_t)app : selection->key;
}

/* Starts one request. It uses the scheme's own lookup, and floods the query where the scheme has
 * none or declines. */
static void ask(const struct scheduled_query *scheduled, struct selection selection)
{
    struct node *node = scheduled->querying->node;
    struct request_options options = {.reliable = value_flag(scheduled->settings, "reliable"),
                                      .floods_in_doubt =
                                          value_is(scheduled->settings, "fallback", "flood"),
                                      .wants_own = scheduled->own_limit > 0};
    struct query query = {
        .request = request_begin(node, &selection, options),
        .collector = node_place(node),
        .selection = selection,
        .interval = value_time(scheduled->settings, "interval"),
        .reliable = options.reliable,
    };
    if (!node->scheme->query)
        lookup_start(node, &query, NULL, NULL);

    const struct value *apps = value_find(node->settings, "apps");
    for (size_t app = 0; node->scheme->query && app < value_count(apps); app++) {
        if (selection.app != ANY && selection.app != (int)app)
            continue;
        query.selection.app = (int)app;
        query.selection.key = key_for(apps, &selection, app);
        if (!node->scheme->query(node->scheme_state, &query))
            lookup_start(node, &query, NULL, NULL);
    }
    request_release(node, query.request, true);
}

/* The readings that the entry could ever select. */
static struct selection select_always(const struct value *settings, const struct value *entry)
{
    return (struct selection){.app = app_index(settings, value_find(entry, "app")),
                              .key = value_whole_or(entry, "key", ANY),
                              .since = value_time_or(entry, "since", 0),
                              .until = value_time_or(entry, "until", TIME_NEVER),
                              .filter = value_is(entry, "kind", "query") ? filter_of(entry)
                                                                         : (struct filter){0}};
}

struct selection collect_selection(const struct value *settings, const struct value *entry,
                                   time_us now)
{
    struct selection selection = select_always(settings, entry);
    selection.until = MIN(selection.until, now);
    if (value_find(entry, "last"))
        selection.since = MAX(now - value_time(entry, "last"), 0);
    return selection;
}

static void on_due(void *context)
{
    struct scheduled_query *scheduled = context;
    const struct node *node = scheduled->querying->node;
    struct selection selection =
        collect_selection(node->settings, scheduled->settings, node_now(node));

    if (scheduled->own_limit == 0)
        ask(scheduled, selection);
    for (size_t i = 0; i < MIN(scheduled->own_count, scheduled->own_limit); i++)
        ask(scheduled, scheduled->own[i]);
    if (value_find(scheduled->settings, "every"))
        platform_start_timer(node->platform, &scheduled->timer,
                             value_time(scheduled->settings, "every"));
}

void querying_note_own(const struct node *node, const struct item *item)
{
    for (struct scheduled_query *scheduled = node->querying ? node->querying->queries : NULL;
         scheduled; scheduled = scheduled->next)
        if (scheduled->own_limit > 0 && selection_matches(&scheduled->selection, item))
            scheduled->own[scheduled->own_count++ % scheduled->own_limit] =
                (struct selection){.app = item->app,
                                   .key = item->key,
                                   .since = item->created_at,
                                   .until = item->created_at + 1};
}

static bool is_issued_by(node_id node, const struct value *settings)
{
    const struct value *from = value_find(settings, "from");
    for (size_t i = 0; i < value_count(from); i++)
        if (value_at(from, i)->whole == node)
            return true;
    return !from;
}

struct random query_random(const struct briefing *briefing)
{
    return random_stream(briefing->seed, briefing->id, "asking");
}

time_us query_first_time(const struct briefing *briefing, const struct value *entry,
                         struct random *random)
{
    if (!value_is(entry, "kind", "query") || !is_issued_by(briefing->id, entry))
        return TIME_NEVER;
    return value_time(entry, "at") + random_time(random, value_time(entry, "spread") + 1);
}

static void schedule_query(struct querying *querying, const struct value *settings, time_us at)
{
    const struct node *node = querying->node;
    struct scheduled_query *scheduled = NEW(node->pool, struct scheduled_query);
    *scheduled = (struct scheduled_query){
        .next = querying->queries,
        .querying = querying,
        .settings = settings,
        .selection = select_always(node->settings, settings),
        .timer = {.fire = on_due, .context = scheduled},
        .own_limit = (size_t)value_whole_or(settings, "own", 0),
    };
    scheduled->own = NEW_ARRAY(node->pool, struct selection, scheduled->own_limit);
    querying->queries = scheduled;
    platform_start_timer(node->platform, &scheduled->timer, at - node_now(node));
}

void querying_start(struct node *node)
{
    struct random random = query_random(node->briefing);
    const struct value *entries = value_find(node->settings, "collect");
    for (size_t i = 0; i < value_count(entries); i++) {
        const struct value *settings = value_at(entries, i);
        if (!value_is(settings, "kind", "query"))
            continue;
        if (!node->querying) {
            node->querying = NEW(node->pool, struct querying);
            node->querying->node = node;
            lookups_open(node, holder_rebuilds(node) && !node->scheme->query);
        }
        time_us at = next_occurrence(query_first_time(node->briefing, settings, &random),
                                     value_time_or(settings, "every", 0), node_now(node));
        if (at != TIME_NEVER)
            schedule_query(node->querying, settings, at);
    }
}
