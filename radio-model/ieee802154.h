/* IEEE 802.15.4-2006 at 2.4 GHz (O-QPSK, 250 kbit/s): its timing and its frames. */
#pragma once

#include "lib/wire/frame.h"

enum {
    BYTE_US = 32,
    PHY_OVERHEAD_BYTES = 6, /* preamble, delimiter and length, §6.3 */
    MAC_HEADER_BYTES = 9,   /* short addresses in one PAN, §7.2.2.2 */
    FCS_BYTES = 2,
    ACK_BYTES = 5,            /* §7.2.2.3 */
    PSDU_LIMIT = 127,         /* aMaxPHYPacketSize */
    SIFS_FRAME_LIMIT = 18,    /* aMaxSIFSFrameSize */
    BACKOFF_PERIOD_US = 320,  /* aUnitBackoffPeriod */
    CCA_US = 128,             /* §6.9.9 */
    TURNAROUND_US = 192,      /* aTurnaroundTime */
    ACK_WAIT_US = 864,        /* macAckWaitDuration */
    SIFS_US = 192,            /* macMinSIFSPeriod */
    LIFS_US = 640,            /* macMinLIFSPeriod */
    MIN_BACKOFF_EXPONENT = 3, /* macMinBE */
    MAX_BACKOFF_EXPONENT = 5, /* macMaxBE */
    MAX_BACKOFFS = 4,         /* macMaxCSMABackoffs */
    PAN_ID = 0xabcd,
};

struct mac_frame {
    bool is_ack;  /* then only the sequence number goes on the air */
    bool pending; /* the sender has another frame for this receiver */
    uint8_t sequence;
    node_id from, to;
    struct bytes payload;
    size_t padding; /* zeros after the payload, which the receiver does not get */
    int rssi_dbm;   /* what a receiver has measured */
};

static inline size_t psdu_size(size_t payload_size)
{
    return MAC_HEADER_BYTES + payload_size + FCS_BYTES;
}

static inline time_us airtime(size_t psdu_bytes)
{
    return (time_us)(PHY_OVERHEAD_BYTES + psdu_bytes) * BYTE_US;
}

/* Writes the frame as it goes on the air, FCS included, and returns its size. */
size_t mac_frame_encode(const struct mac_frame *frame, uint8_t psdu[PSDU_LIMIT]);
