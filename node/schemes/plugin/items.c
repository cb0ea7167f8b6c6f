/* The public functions for a node's memory, and the check that an item is one which was sensed.
 *
 * A scheme may take an item apart and put it together again on another node, so only the broker can
 * tell a true item from an invented one. It is asked about each that a plugin passes, except the
 * one that the plugin has just been given. A codeword is not in the broker's books until it is
 * stored. It carries a seal instead, in its otherwise unused `key`.
 */
#include "lib/base/hash.h"
#include "node/memory/codewords.h"
#include "node/memory/reading_values.h"
#include "node/schemes/plugin/public_node.h"

static uint64_t fingerprint(const struct item *item, item_id id, uint32_t key)
{
    uint64_t header = hash_more(hash_more((uint64_t)id, key), (uint64_t)item->created_at);
    return hash_bytes(item->data,
                      hash_more(header, (uint64_t)(item->fragment + 1) << 8 | item->app));
}

static uint32_t seal_of(const struct item *codeword)
{
    return (uint32_t)fingerprint(codeword, 0, 0);
}

struct motebed_item item_to_public(const struct motebed_node *self, const struct item *item)
{
    const struct attributes *attributes = &item->attributes;
    if (self->node->scheme->is_plugin)
        self->hooks->vouched = fingerprint(item, item->id, item->key);
    return (struct motebed_item){
        .id = item->id,
        .created_us = item->created_at,
        .key = item->fragment == CODEWORD ? seal_of(item) : item->key,
        .source = item_source(item->id),
        .reading_size = item->reading_size,
        .app = item->app,
        .fragment = item->fragment,
        .data = item->data.data,
        .size = item->data.size,
        .value = item->fragment == WHOLE_COPY ? reading_value(self->node, item)
                 : attributes->has_value      ? attributes->value
                                              : NAN,
        .x = attributes->has_place ? attributes->x : NAN,
        .y = attributes->has_place ? attributes->y : NAN,
    };
}

static bool is_well_formed(const struct node *node, const struct motebed_item *item)
{
    bool has_form = item->fragment == WHOLE_COPY ||
                    (item->fragment == CODEWORD
                         ? node->scheme->traits & TRAIT_CODEWORDS
                         : node->coding && item->fragment >= 0 && item->fragment < CODEWORD);
    return has_form && is_app(node, item->app) && item->id >= 0 &&
           item->id < item_id_of(NODE_NONE, 0) && item->created_us >= 0 &&
           item->created_us <= node_now(node) && item->size <= 2 * READING_LIMIT &&
           (item->data || item->size == 0) && item->reading_size <= READING_LIMIT &&
           !(fabs(item->x) > COORDINATE_LIMIT_M) && !(fabs(item->y) > COORDINATE_LIMIT_M);
}

bool item_from_public(const struct motebed_node *self, const char *function,
                      const struct motebed_item *given, struct item *item)
{
    const struct node *node = self->node;
    struct motebed_item whole = {.value = NAN, .x = NAN, .y = NAN};
    if (!given)
        return note_mistake(self, function,
                            "there is no item; check that the message which came has one");
    memcpy(&whole, given, self->scheme->version == 1 ? ITEM_SIZE_1 : sizeof whole);
    if (!is_well_formed(node, &whole))
        return note_mistake(self, function,
                            "item %lld is none that motebed has made; pass on the items that the "
                            "hooks and the memory give, unchanged",
                            (long long)whole.id);

    *item = (struct item){.id = whole.id,
                          .app = (uint8_t)whole.app,
                          .fragment = whole.fragment,
                          .reading_size = whole.reading_size,
                          .key = whole.fragment == CODEWORD ? (uint32_t)whole.app : whole.key,
                          .created_at = whole.created_us,
                          .data = {whole.data, whole.size}};
    if (item->fragment == CODEWORD)
        return whole.key == seal_of(item) ||
               note_mistake(self, function,
                            "the codeword has been changed; combine codewords with motebed_mix");

    const struct filter *in_use = &self->filters_in_use;
    double value =
        item->fragment == WHOLE_COPY && in_use->by_value ? reading_value(node, item) : whole.value;
    item->attributes =
        attributes_of(in_use->by_value ? value : NAN, in_use->by_place ? whole.x : NAN, whole.y);
    if (node->scheme->is_plugin && self->hooks->kind != HOOK_QUIET &&
        fingerprint(item, item->id, item->key) != self->hooks->vouched)
        record_item_used(node->platform,
                         &(struct used_item){item->id, item->app, item->key, item->created_at,
                                             item->fragment == WHOLE_COPY, item->data},
                         function);
    return true;
}

void take_custody(const struct motebed_node *self, item_id item)
{
    record_carrying(self->node->platform, item);
    record_dropped(self->node->platform, item, DROP_BY_SCHEME);
}

bool motebed_store(struct motebed_node *node, const struct motebed_item *item, unsigned ordinal,
                   unsigned hops)
{
    struct item converted = {0};
    if (!may_act(node, __func__) || !item_from_public(node, __func__, item, &converted))
        return false;
    if (ordinal == 0)
        return note_mistake(node, __func__, "`ordinal` counts from 1, for an item's first holder");
    if (converted.fragment == CODEWORD)
        return store_codeword(node, &converted, 0) != 0;
    return holder_store(node->node, &converted, ordinal, hops) == STORE_DONE;
}

void motebed_release(struct motebed_node *node, int64_t id, const char *cause)
{
    if (may_act(node, __func__) && is_sound_text(node, __func__, cause))
        memory_release(node->node->memory, id, cause);
}

size_t motebed_free(const struct motebed_node *node)
{
    return memory_free(node->node->memory);
}

static bool show_copy(const struct motebed_node *self, const struct copy *copy,
                      struct motebed_item *item)
{
    if (copy && item) {
        struct motebed_item whole = item_to_public(self, &copy->item);
        memcpy(item, &whole, self->scheme->version == 1 ? ITEM_SIZE_1 : sizeof whole);
    }
    return copy;
}

bool motebed_find(const struct motebed_node *node, int64_t id, struct motebed_item *item)
{
    return show_copy(node, memory_find(node->node->memory, id), item);
}

bool motebed_next(const struct motebed_node *node, int64_t after, struct motebed_item *item)
{
    if (after == 0)
        return show_copy(node, memory_oldest(node->node->memory), item);
    const struct copy *before = memory_find(node->node->memory, after);
    return before && show_copy(node, before->newer, item);
}

void motebed_drop(struct motebed_node *node, const struct motebed_item *item, const char *reason)
{
    struct item converted = {0};
    if (may_record(node, __func__) && is_sound_text(node, __func__, reason) &&
        item_from_public(node, __func__, item, &converted)) {
        record_carrying(node->node->platform, converted.id);
        record_dropped_because(node->node->platform, converted.id, reason);
    }
}
