#include "lib/wire/packet.h"

#include "lib/base/error.h"

#include <string.h>

void put_u8(struct packet *packet, uint8_t value)
{
    REQUIRE(packet->size < PACKET_ROOM);
    packet->data[packet->size++] = value;
}

void put_u16(struct packet *packet, uint16_t value)
{
    put_u8(packet, (uint8_t)value);
    put_u8(packet, (uint8_t)(value >> 8));
}

void put_u32(struct packet *packet, uint32_t value)
{
    put_u16(packet, (uint16_t)value);
    put_u16(packet, (uint16_t)(value >> 16));
}

void put_varint(struct packet *packet, uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
        put_u8(packet, (uint8_t)(value | 0x80));
    put_u8(packet, (uint8_t)value);
}

void put_bytes(struct packet *packet, struct bytes bytes)
{
    REQUIRE(bytes.size <= PACKET_ROOM - packet->size);
    if (bytes.size > 0)
        memcpy(packet->data + packet->size, bytes.data, bytes.size);
    packet->size += bytes.size;
}

struct bytes get_bytes(struct reader *reader, size_t size)
{
    reader->failed |= size > reader->rest.size;
    if (reader->failed || size == 0)
        return (struct bytes){0};
    struct bytes taken = {reader->rest.data, size};
    reader->rest.data += size;
    reader->rest.size -= size;
    return taken;
}

static uint32_t get_word(struct reader *reader, size_t size)
{
    struct bytes bytes = get_bytes(reader, size);
    uint32_t word = 0;
    for (size_t i = 0; i < bytes.size; i++)
        word |= (uint32_t)bytes.data[i] << (8 * i);
    return word;
}

uint8_t get_u8(struct reader *reader)
{
    return (uint8_t)get_word(reader, 1);
}

uint16_t get_u16(struct reader *reader)
{
    return (uint16_t)get_word(reader, 2);
}

uint32_t get_u32(struct reader *reader)
{
    return get_word(reader, 4);
}

uint64_t get_varint(struct reader *reader, uint64_t limit)
{
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
        uint8_t byte = get_u8(reader);
        value |= (uint64_t)(byte & 0x7f) << shift;
        if (value > limit)
            break;
        if (byte < 0x80)
            return value;
    }
    reader->failed = true;
    return 0;
}
