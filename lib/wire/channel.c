#include "lib/wire/channel.h"

#include "lib/wire/codec.h"
#include "lib/wire/unpack.h"

void channel_init(struct channel *channel, struct pool *pool, uint64_t secret, uint32_t index)
{
    *channel = (struct channel){
        .secret = secret,
        .index = index,
        .datagram.pool = pool,
        .outgoing.pool = pool,
        .incoming.pool = pool,
    };
}

struct buffer *channel_compose(struct channel *channel)
{
    channel->outgoing.size = 0;
    channel->written = 0;
    return &channel->outgoing;
}

struct bytes channel_write(struct channel *channel)
{
    struct bytes piece = {0};
    if (channel_has_pieces(channel)) {
        piece.data = channel->outgoing.data + channel->written;
        piece.size = MIN(channel->outgoing.size - channel->written, PIECE_LIMIT);
        channel->written += piece.size;
    }

    channel->datagram.size = 0;
    msgpack_packer packer = packer_into(&channel->datagram);
    msgpack_pack_array(&packer, 5);
    msgpack_pack_uint64(&packer, channel->secret);
    msgpack_pack_uint32(&packer, channel->index);
    msgpack_pack_uint64(&packer, ++channel->number);
    msgpack_pack_uint8(&packer, piece.size == 0 || channel_has_pieces(channel));
    pack_bytes(&packer, piece);
    return buffer_bytes(&channel->datagram);
}

bool datagram_read(msgpack_zone *zone, struct bytes input, uint64_t secret,
                   struct datagram *datagram)
{
    msgpack_object root;
    if (!unpack(zone, input, &root))
        return false;
    struct elements elements = elements_of(&root);
    bool ours = (uint64_t)take_whole(&elements) == secret;
    datagram->index = (uint32_t)take_whole(&elements);
    datagram->number = (uint64_t)take_whole(&elements);
    datagram->more = take_whole(&elements) != 0;
    datagram->piece = take_bytes(&elements);
    return ours && elements_done(&elements);
}
