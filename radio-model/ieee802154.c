#include "radio-model/ieee802154.h"

#include "lib/wire/packet.h"

#include <string.h>

/* The frame control field, §7.2.1.1. */
enum {
    TYPE_DATA = 1,
    TYPE_ACK = 2,
    FRAME_PENDING = 1 << 4,
    ACK_REQUEST = 1 << 5,
    PAN_ID_COMPRESSION = 1 << 6,
    SHORT_DESTINATION = 2 << 10,
    VERSION_2006 = 1 << 12,
    SHORT_SOURCE = 2 << 14,
};

/* The ITU-T CRC-16, least significant bit first, §7.2.1.9. */
static uint16_t frame_check_sequence(struct bytes bytes)
{
    unsigned crc = 0;
    for (size_t i = 0; i < bytes.size; i++) {
        crc ^= bytes.data[i];
        for (int bit = 0; bit < 8; bit++)
            crc = (crc >> 1) ^ (crc & 1 ? 0x8408 : 0);
    }
    return (uint16_t)crc;
}

size_t mac_frame_encode(const struct mac_frame *frame, uint8_t psdu[PSDU_LIMIT])
{
    struct packet packet;
    packet_start(&packet);
    if (frame->is_ack) {
        put_u16(&packet, TYPE_ACK);
        put_u8(&packet, frame->sequence);
    } else {
        uint16_t control = TYPE_DATA | PAN_ID_COMPRESSION | SHORT_DESTINATION | VERSION_2006 |
                           SHORT_SOURCE | (frame->pending ? FRAME_PENDING : 0);
        put_u16(&packet, frame->to == NODE_BROADCAST ? control : control | ACK_REQUEST);
        put_u8(&packet, frame->sequence);
        put_u16(&packet, PAN_ID);
        put_u16(&packet, frame->to);
        put_u16(&packet, frame->from);
        put_bytes(&packet, frame->payload);
        for (size_t i = 0; i < frame->padding; i++)
            put_u8(&packet, 0);
    }
    put_u16(&packet, frame_check_sequence(packet_bytes(&packet)));
    memcpy(psdu, packet.data, packet.size);
    return packet.size;
}
