#include "node/storage/gossip/code.h"

#include "lib/base/hash.h"

#include <stdio.h>

struct producers_name producers_name(size_t app)
{
    struct producers_name name;
    snprintf(name.text, sizeof name.text, "producers%u", (uint8_t)app);
    return name;
}

struct gossip_code gossip_code_of(const struct briefing *briefing, size_t app)
{
    struct roster producers = roster_given(briefing->given, producers_name(app).text);
    if (producers.count == 0)
        return (struct gossip_code){0};
    const struct value *settings = briefing->settings;
    size_t size = (size_t)value_whole(value_at(value_find(settings, "apps"), app), "size");
    int bits = (int)value_whole(settings, "storage.bits");
    return (struct gossip_code){{bits, producers.count, SYMBOL_HEADER + size}, producers};
}

static uint16_t check_of(const struct item *reading)
{
    return (uint16_t)hash_bytes(reading->data, (uint64_t)reading->id);
}

void gossip_code_wrap(const struct gossip_code *code, const struct item *reading, uint8_t *word)
{
    REQUIRE(SYMBOL_HEADER + reading->data.size == code->linear.payload_bytes);
    struct packet symbol;
    packet_start(&symbol);
    put_u32(&symbol, item_sequence(reading->id));
    put_u16(&symbol, check_of(reading));
    put_bytes(&symbol, reading->data);
    codeword_set_reading(&code->linear, word,
                         roster_find(code->producers, item_source(reading->id)), symbol.data);
}

bool gossip_code_unwrap(const struct gossip_code *code, size_t place, struct bytes symbol,
                        struct item *reading)
{
    struct reader reader = {.rest = symbol};
    uint32_t sequence = get_u32(&reader);
    uint16_t check = get_u16(&reader);
    reading->id = item_id_of((node_id)code->producers.entries[place].id, sequence);
    reading->fragment = WHOLE_COPY;
    reading->data = reader.rest;
    return sequence < ITEMS_PER_SOURCE && check == check_of(reading);
}

bool gossip_code_expand(const struct gossip_code *code, struct bytes stored, uint8_t *word)
{
    struct reader reader = {.rest = stored};
    if (codeword_read(&code->linear, &reader, word) && reader.rest.size == 0)
        return true;
    memset(word, 0, codeword_size(&code->linear));
    return false;
}
