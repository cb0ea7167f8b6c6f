/* The public functions for queries. On the air a public query is a search (collect/routed.h), and
 * the asker repeats it in a lookup, like any other scheme's. */
#include "node/collect/collector.h"
#include "node/collect/lookup.h"
#include "node/collect/routed.h"
#include "node/collect/way_back.h"
#include "node/schemes/plugin/public_node.h"

void queries_open(struct motebed_node *self)
{
    if (self->scheme->routes) {
        self->reply_path = routed_reply_path(self->node);
    } else {
        self->way_back = way_back_open(self->node);
        self->reply_path = way_back_reply_path(self->way_back);
    }
}

static bool read_search(const struct node *node, struct bytes search, struct query *query)
{
    struct reader reader = {.rest = search};
    *query = get_query(&reader);
    get_tally(&reader);
    return !reader.failed && reader.rest.size == 0 && is_app(node, query->selection.app);
}

bool query_to_public(const struct node *node, struct bytes search, struct motebed_query *query)
{
    struct query inner;
    if (search.size > sizeof query->encoded || !read_search(node, search, &inner))
        return false;
    const struct filter *filter = &inner.selection.filter;
    *query = (struct motebed_query){.request = inner.request,
                                    .asker = place_to_public(node, inner.collector),
                                    .app = inner.selection.app,
                                    .key = inner.selection.key,
                                    .since_us = selection_begins(&inner.selection, node->settings),
                                    .until_us = inner.selection.until,
                                    .least = filter->by_value ? filter->least : -INFINITY,
                                    .most = filter->by_value ? filter->most : INFINITY,
                                    .round = inner.round,
                                    .encoded_size = search.size};
    memcpy(query->encoded, search.data, search.size);
    return true;
}

static struct bytes search_in(const struct motebed_query *query)
{
    return (struct bytes){query->encoded, MIN(query->encoded_size, sizeof query->encoded)};
}

static bool is_unchanged(const struct motebed_query *a, const struct motebed_query *b)
{
    return a->request == b->request && a->asker.id == b->asker.id && a->app == b->app &&
           a->key == b->key && a->since_us == b->since_us && a->until_us == b->until_us &&
           a->least == b->least && a->most == b->most && a->round == b->round;
}

bool query_from_public(const struct motebed_node *self, const char *function,
                       const struct motebed_query *given, struct query *query)
{
    struct motebed_query original;
    if (!given)
        return note_mistake(self, function,
                            "there is no query; check that the message which came has one");
    if (self->scheme->asked && query_to_public(self->node, search_in(given), &original) &&
        is_unchanged(given, &original))
        return read_search(self->node, search_in(given), query);
    return note_mistake(self, function,
                        "the query is none that `asked` was given; pass that on unchanged, and put "
                        "what you want to add in the message's `data`");
}

void query_note_way_back(struct motebed_node *self, const struct motebed_query *query,
                         node_id previous)
{
    struct query inner;
    if (self->way_back && previous != NODE_NONE &&
        read_search(self->node, search_in(query), &inner))
        way_back_note(self->way_back, &inner, previous);
}

static void call_asked(void *context, const struct query *query)
{
    struct motebed_node *self = context;
    struct packet search;
    struct motebed_query converted;
    write_search(&search, query, &(struct tally){0});
    if (!query_to_public(self->node, packet_bytes(&search), &converted) ||
        !hook_enter(self, HOOK_ORDINARY))
        return;
    bool is_sent = self->scheme->asked(self, &converted);
    hook_leave(self);
    if (!is_sent)
        lookup_flood_instead(self->node, query);
}

bool public_node_ask(void *state, const struct query *query)
{
    static const struct lookup_method method = {.send = call_asked, .any_reply_closes = true};
    lookup_start(((struct motebed_node *)state)->node, query, &method, state);
    return true;
}

static bool may_reply(const struct motebed_node *self, const char *function,
                      const struct motebed_query *given, struct query *query)
{
    if (!may_act(self, function) || !query_from_public(self, function, given, query))
        return false;
    return !self->way_back || !way_back_is_unknown(self->way_back, query) ||
           note_mistake(self, function,
                        "this node knows no way back to the asker; send the query as a message's "
                        "`query` and not within its `data`, or set the scheme's `.routes` to true");
}

bool motebed_answer(struct motebed_node *node, const struct motebed_query *query,
                    struct motebed_query *onward)
{
    struct query inner = {0};
    struct packet search;
    if (!may_reply(node, __func__, query, &inner)) {
        if (onward)
            *onward = (struct motebed_query){0};
        return false;
    }
    answer_search(node->node, node->reply_path, search_in(query), &search);
    bool has_any = false;
    for (const struct copy *copy = memory_oldest(node->node->memory); copy && !has_any;
         copy = copy->newer)
        has_any = selection_matches(&inner.selection, &copy->item);
    if (onward && !query_to_public(node->node, packet_bytes(&search), onward))
        *onward = *query;
    return has_any;
}

void motebed_close(struct motebed_node *node, const struct motebed_query *query, bool in_doubt)
{
    struct query inner = {0};
    if (may_reply(node, __func__, query, &inner) && inner.reliable)
        reply_close(&inner, node->reply_path, in_doubt ? REPLY_IN_DOUBT : 0);
}

bool motebed_matches(const struct motebed_node *node, const struct motebed_query *query,
                     const struct motebed_item *item)
{
    struct query inner = {0};
    struct item converted = {0};
    return query_from_public(node, __func__, query, &inner) &&
           item_from_public(node, __func__, item, &converted) &&
           selection_matches(&inner.selection, &converted);
}

void motebed_deliver(struct motebed_node *node, const struct motebed_query *query,
                     const struct motebed_item *item)
{
    struct query inner = {0};
    struct item converted = {0};
    if (!may_act(node, __func__) || !item_from_public(node, __func__, item, &converted))
        return;
    if (!query) {
        collector_take(collector_of(node->node), 0, &converted);
    } else if (!query_from_public(node, __func__, query, &inner)) {
        return;
    } else if (inner.collector.id != node->node->id) {
        note_mistake(node, __func__, "node %u asked this query; send the item there first",
                     inner.collector.id);
    } else if (selection_matches(&inner.selection, &converted)) {
        struct reply_header header = reply_header_for(&inner, REPLY_CLOSES);
        struct packet reply;
        packet_start(&reply);
        put_reply_header(&reply, &header);
        put_item(&reply, &converted);
        collector_receive(collector_of(node->node), packet_bytes(&reply));
    }
}
