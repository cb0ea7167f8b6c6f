#include "node/collect/replies.h"

struct reply_header reply_header_for(const struct query *query, unsigned flags)
{
    return (struct reply_header){.request = query->request,
                                 .part = query->part,
                                 .flags = flags,
                                 .round = query->round,
                                 .branch = query->branch,
                                 .last_branch = query->last_branch};
}

void put_reply_header(struct packet *packet, const struct reply_header *header)
{
    put_u16(packet, item_source(header->request));
    put_varint(packet, item_sequence(header->request));
    put_varint(packet, header->part);
    put_u8(packet, (uint8_t)header->flags);
    if (header->flags & REPLY_NUMBERED) {
        put_u16(packet, header->holder);
        put_varint(packet, header->number);
        put_varint(packet, header->total);
    }
    if (header->flags & REPLY_CLOSES) {
        put_u8(packet, header->round);
        put_u8(packet, header->branch);
        put_u8(packet, header->last_branch);
    }
}

struct reply_header get_reply_header(struct reader *reader)
{
    node_id collector = get_u16(reader);
    struct reply_header header = {
        .request = item_id_of(collector, (uint32_t)get_varint(reader, ITEMS_PER_SOURCE - 1))};
    header.part = (uint16_t)get_varint(reader, UINT16_MAX);
    header.flags = get_u8(reader);
    if (header.flags & REPLY_NUMBERED) {
        header.holder = get_u16(reader);
        header.number = (uint32_t)get_varint(reader, UINT32_MAX);
        header.total = (uint32_t)get_varint(reader, UINT32_MAX);
    }
    if (header.flags & REPLY_CLOSES) {
        header.round = get_u8(reader);
        header.branch = get_u8(reader);
        header.last_branch = get_u8(reader);
    }
    return header;
}

void reply_close(const struct query *query, struct reply_path reply_path, unsigned flags)
{
    struct reply_header header =
        reply_header_for(query, flags | REPLY_CLOSES | (query->in_doubt ? REPLY_IN_DOUBT : 0) |
                                    (query->answered && !query->has_via ? REPLY_ANSWERED : 0));
    struct packet reply;
    packet_start(&reply);
    put_reply_header(&reply, &header);
    struct query direct = *query;
    direct.has_via = false;
    reply_path.send(reply_path.context, &direct, packet_bytes(&reply));
}
