#include "node/memory/coding.h"

struct coding {
    const struct node *node;
    struct erasure_settings settings;
    bool distinct;    /* a holder's ordinal decides which fragment it keeps */
    int own_number;   /* otherwise it always keeps this one, drawn at random */
    struct map codes; /* by the length of a reading */
};

static struct erasure_settings read_settings(struct pool *pool, const struct value *coding)
{
    const struct value *list = value_find(coding, "moduli");
    uint32_t *moduli = list ? NEW_ARRAY(pool, uint32_t, list->count) : NULL;
    for (size_t i = 0; list && i < list->count; i++)
        moduli[i] = (uint32_t)value_at(list, i)->whole;
    return (struct erasure_settings){.kind = value_is(coding, "code", "ida") ? ERASURE_IDA
                                                                             : ERASURE_RRNS,
                                     .n = (int)value_whole(coding, "n"),
                                     .m = (int)value_whole(coding, "m"),
                                     .moduli = moduli};
}

struct coding *coding_create(const struct node *node)
{
    const struct value *settings = value_find(node->settings, "storage.coding");
    if (!settings)
        return NULL;
    struct coding *coding = NEW(node->pool, struct coding);
    *coding = (struct coding){.node = node,
                              .settings = read_settings(node->pool, settings),
                              .distinct = value_is(settings, "assign", "distinct"),
                              .codes.pool = node->pool};
    struct random random = platform_lasting_random(node->platform, "modulus");
    coding->own_number = (int)random_below(&random, (uint64_t)coding->settings.m);
    return coding;
}

const struct erasure_code *coding_for(struct coding *coding, size_t reading_size)
{
    const struct erasure_code *code = map_get(&coding->codes, reading_size);
    if (!code) {
        struct error ignored;
        coding->settings.reading_bytes = reading_size;
        code = erasure_create(coding->node->pool, coding->settings, &ignored);
        if (code)
            map_put(&coding->codes, reading_size, (void *)code);
    }
    return code;
}

enum store_result holder_store(const struct node *node, const struct item *item, unsigned ordinal,
                               unsigned hops)
{
    struct coding *coding = node->coding;
    const struct erasure_code *code = coding ? coding_for(coding, item->data.size) : NULL;
    if (!code || item->fragment != WHOLE_COPY)
        return memory_store(node->memory, item, ordinal, hops);

    struct item fragment = *item;
    fragment.fragment =
        coding->distinct ? (int)(ordinal - 1) % coding->settings.m : coding->own_number;
    fragment.reading_size = (uint16_t)item->data.size;
    uint8_t *bytes = pool_array(node->pool, code->fragment_bytes, 1);
    erasure_encode(code, item->data.data, fragment.fragment, bytes);
    fragment.data = (struct bytes){bytes, code->fragment_bytes};
    enum store_result result = memory_store(node->memory, &fragment, ordinal, hops);
    pool_free(bytes);
    return result;
}

size_t holder_store_cost(const struct node *node, struct item item)
{
    const struct erasure_code *code =
        node->coding ? coding_for(node->coding, item.data.size) : NULL;
    if (code)
        item.data.size = code->fragment_bytes;
    return memory_cost(node->memory, &item);
}

bool coding_check(struct pool *pool, const struct value *scenario, struct error *error)
{
    const struct value *coding = value_find(scenario, "storage.coding");
    const struct value *moduli = value_find(coding, "moduli");
    if (moduli && (int64_t)moduli->count != value_whole(coding, "m"))
        return refuse_at(error, moduli->origin,
                         "storage.coding.moduli has %zu numbers, but m is %lld", moduli->count,
                         (long long)value_whole(coding, "m"));

    struct erasure_settings settings = read_settings(pool, coding);
    const struct value *apps = value_find(scenario, "apps");
    for (size_t i = 0; i < MAX(value_count(apps), 1); i++) {
        settings.reading_bytes =
            i < value_count(apps) ? (size_t)value_whole_or(value_at(apps, i), "size", 1) : 1;
        const struct erasure_code *code = erasure_create(pool, settings, error);
        if (!code)
            return refuse_at(error, coding->origin, "storage.coding: %s", error->message);
        if (code->fragment_bytes > 2 * READING_LIMIT)
            return refuse_at(error, coding->origin,
                             "storage.coding: a fragment would take %zu bytes, "
                             "too many to send; use moduli of more alike sizes",
                             code->fragment_bytes);
    }
    return true;
}
