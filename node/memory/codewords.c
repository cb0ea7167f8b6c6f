#include "node/memory/codewords.h"

#include "node/memory/memory.h"

#include <stdio.h>

struct producers_name producers_name(size_t app)
{
    struct producers_name name;
    snprintf(name.text, sizeof name.text, "producers%u", (uint8_t)app);
    return name;
}

struct network_code network_code_of(const struct briefing *briefing, size_t app)
{
    struct roster producers = roster_given(briefing->given, producers_name(app).text);
    if (producers.count == 0)
        return (struct network_code){0};
    const struct value *settings = briefing->settings;
    size_t size = (size_t)value_whole(value_at(value_find(settings, "apps"), app), "size");
    int bits = (int)value_whole_or(settings, "storage.bits", 8);
    return (struct network_code){.app = (uint8_t)app,
                                 .linear = {bits, producers.count, SYMBOL_HEADER + size},
                                 .producers = producers};
}

bool network_codes_exist(const struct briefing *briefing)
{
    return value_find(briefing->given, producers_name(0).text);
}

void network_code_wrap(const struct network_code *code, const struct item *reading, uint8_t *word)
{
    REQUIRE(SYMBOL_HEADER + reading->data.size == code->linear.payload_bytes);
    uint8_t symbol[SYMBOL_HEADER + READING_LIMIT];
    symbol_write(reading->id, reading->data, symbol);
    codeword_set_reading(&code->linear, word,
                         roster_find(code->producers, item_source(reading->id)), symbol);
}

bool network_code_unwrap(const struct network_code *code, size_t producer, struct bytes symbol,
                         struct item *reading)
{
    reading->fragment = WHOLE_COPY;
    return symbol_read((node_id)code->producers.entries[producer].id, symbol, &reading->id,
                       &reading->data);
}

bool network_code_expand(const struct network_code *code, struct bytes stored, uint8_t *word)
{
    struct reader reader = {.rest = stored};
    if (codeword_read(&code->linear, &reader, word) && reader.rest.size == 0)
        return true;
    memset(word, 0, codeword_size(&code->linear));
    return false;
}

item_id network_code_store(struct node *node, const struct network_code *code, time_us generation,
                           const uint8_t *word, item_id old, const char *cause)
{
    struct buffer data = {.pool = node->pool};
    codeword_write(&code->linear, word, &data);

    /* A node numbers its readings upwards and its codewords down from the limit, so that their ids
     * do not collide. */
    struct item item = {
        .id = item_id_of(node->id, (uint32_t)ITEMS_PER_SOURCE - ++node->codewords_made),
        .app = code->app,
        .fragment = CODEWORD,
        .key = code->app,
        .created_at = generation,
        .data = buffer_bytes(&data),
    };
    bool stored = memory_replace(node->memory, old, cause, &item) == STORE_DONE;
    buffer_release(&data);
    return stored ? item.id : 0;
}

void network_code_record_symbol(const struct node *node, const struct network_code *code,
                                item_id reading)
{
    record_observed(node->platform, codeword_metric(node, "symbol").name, reading,
                    (double)roster_find(code->producers, node->id));
}

struct codeword_metric codeword_metric(const struct node *node, const char *what)
{
    struct codeword_metric metric;
    snprintf(metric.name, sizeof metric.name, "%s.%s", value_text(node->settings, "storage.scheme"),
             what);
    return metric;
}
