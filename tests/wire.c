#include "lib/base/json.h"
#include "lib/wire/channel.h"
#include "lib/wire/codec.h"
#include "lib/wire/packet.h"
#include "tests/support/lone_node.h"

static msgpack_zone *new_zone(void)
{
    static msgpack_zone zone;
    expect(msgpack_zone_init(&zone, 1024));
    return &zone;
}

static bool same_bytes(const struct buffer *a, const struct buffer *b)
{
    return a->size == b->size && (a->size == 0 || memcmp(a->data, b->data, a->size) == 0);
}

static struct buffer random_entries(struct random *random)
{
    struct buffer list = {.pool = test_pool};
    for (uint64_t count = random_below(random, 20); count > 0; count--) {
        uint8_t data[300];
        struct entry entry = {random_below(random, ENTRY_KIND_COUNT),
                              .data = {data, random_below(random, sizeof data)}};
        random_fill(random, data, entry.data.size);
        for (size_t i = 0; i < ENTRY_FIELD_LIMIT; i++)
            entry.fields[i].whole = (int64_t)random_word(random) >> random_below(random, 64);
        entries_add(&list, &entry);
    }
    return list;
}

TEST(entries_survive_msgpack)
{
    msgpack_zone *zone = new_zone();
    EACH_SEED (seed, 200) {
        struct random random = random_stream(seed, 0, "test");
        struct buffer list = random_entries(&random);
        struct buffer packed = {.pool = test_pool};
        struct buffer decoded = {.pool = test_pool};
        encode_entries(&packed, &list);
        expect(decode_entries(zone, buffer_bytes(&packed), &decoded));
        expect(same_bytes(&list, &decoded));

        size_t cut = random_below(&random, packed.size);
        expect(!decode_entries(zone, (struct bytes){packed.data, cut}, &decoded));
        buffer_append(&packed, "", 1);
        expect(!decode_entries(zone, buffer_bytes(&packed), &decoded));
    }
}

TEST(a_header_that_claims_too_much_allocates_nothing)
{
    struct buffer decoded = {.pool = test_pool};
    expect(!decode_entries(new_zone(), text_bytes("\xdd\xff\xff\xff\xff"), &decoded));
}

TEST(a_briefing_survives_msgpack)
{
    const struct briefing *sent =
        &plan_of("{seed: 9223372036854775807, apps: [{period: [1s, 4s]}], traffic: {}}")
             ->briefings[12];
    struct buffer packed = {.pool = test_pool};
    encode_briefing(&packed, &(struct credentials){UINT64_MAX, 12, 345}, sent);

    struct credentials credentials;
    struct briefing got;
    expect(decode_briefing(new_zone(), buffer_bytes(&packed), test_pool, &credentials, &got));
    expect(credentials.secret == UINT64_MAX && credentials.index == 12 &&
           credentials.broker_pid == 345);
    expect(got.id == 13 && got.seed == INT64_MAX && got.produces == 1);
    expect(got.position.x == 25 && got.position.y == 15 && got.field.height == 80);
    expect_text(json_text(test_pool, got.settings, JSON_COMPACT),
                json_text(test_pool, sent->settings, JSON_COMPACT));
    expect(value_whole(got.given, "traffic_peer") == 14);
}

/* Passes one datagram, and says whether its message is complete. */
static bool carry(msgpack_zone *zone, struct channel *from, struct channel *to)
{
    struct bytes bytes = channel_write(from);
    struct datagram datagram;
    expect(bytes.size <= DATAGRAM_LIMIT);
    expect(!datagram_read(zone, bytes, to->secret + 1, &datagram));
    expect(datagram_read(zone, bytes, to->secret, &datagram));
    buffer_append(&to->incoming, datagram.piece.data, datagram.piece.size);
    return !datagram.more;
}

TEST(a_channel_carries_long_messages_both_ways)
{
    static const size_t sizes[] = {1, PIECE_LIMIT - 1, PIECE_LIMIT, PIECE_LIMIT + 1, 100000};
    msgpack_zone *zone = new_zone();
    struct random random = random_stream(1, 0, "test");
    struct channel broker, node;
    channel_init(&broker, test_pool, UINT64_MAX - 1, 7);
    channel_init(&node, test_pool, UINT64_MAX - 1, 7);
    for (size_t i = 0; i < COUNT_OF(sizes) * COUNT_OF(sizes); i++) {
        size_t turn = sizes[i / COUNT_OF(sizes)];
        size_t reply = sizes[i % COUNT_OF(sizes)];
        random_fill(&random, buffer_extend(channel_compose(&broker), turn), turn);
        broker.incoming.size = node.incoming.size = 0;
        do {
            if (carry(zone, &broker, &node))
                random_fill(&random, buffer_extend(channel_compose(&node), reply), reply);
        } while (!carry(zone, &node, &broker));
        expect(same_bytes(&broker.outgoing, &node.incoming));
        expect(same_bytes(&node.outgoing, &broker.incoming));
        expect(broker.number == node.number);
    }
}

TEST(a_reader_fails_once_and_for_good)
{
    struct packet packet;
    packet_start(&packet);
    put_varint(&packet, 300);
    put_u16(&packet, 0x1234);
    put_varint(&packet, UINT64_MAX);
    expect(memcmp(packet.data, "\xac\x02\x34\x12", 4) == 0);

    struct reader reader = {.rest = packet_bytes(&packet)};
    expect(get_varint(&reader, 300) == 300);
    expect(get_u16(&reader) == 0x1234);
    expect(get_varint(&reader, UINT64_MAX) == UINT64_MAX && !reader.failed);
    expect(get_u8(&reader) == 0 && reader.failed);

    reader = (struct reader){.rest = packet_bytes(&packet)};
    expect(get_varint(&reader, 299) == 0 && reader.failed);
    expect(get_u16(&reader) == 0);
}
