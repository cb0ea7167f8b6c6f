/* The limits and attributes of a frame, shared by the nodes and the radio model. */
#pragma once

#include "lib/base/units.h"

/* A 127-byte frame less 9 bytes of MAC header and 2 of FCS. */
#define PAYLOAD_LIMIT 116

/* A payload's first byte is its port. RFC 4944 leaves 0 to 63 to frames that are not 6LoWPAN. */
#define PORT_COUNT 64

/* A frame's signal strength (RSSI) is in whole dBm, and below 0. Only a radio with path loss
 * measures it. */
enum { RSSI_UNKNOWN = 0, LOWEST_NOISE_DBM = -125, HIGHEST_NOISE_DBM = -30 };

/* A link's *delivery* is the share of frames with 50 bytes of payload that arrive on a quiet
 * channel. It is a half, and nine tenths, at these ratios of signal to noise (SNR). */
#define HALF_DELIVERY_SNR_DB (-1.07)
#define GOOD_DELIVERY_SNR_DB (-0.09)

/* Why a frame was sent. It is used to count costs in the results, and is not transmitted. */
enum purpose {
    PURPOSE_UPKEEP,
    PURPOSE_STORE,
    PURPOSE_RETRIEVE,
    PURPOSE_TRAFFIC,
    PURPOSE_COUNT,
};

/* How the MAC's attempt to send a frame ended. */
enum outcome {
    OUTCOME_SENT, /* a unicast was acknowledged, or a broadcast went out */
    OUTCOME_NO_ACK,
    OUTCOME_ACCESS_FAILURE,
    OUTCOME_QUEUE_FULL,
    OUTCOME_COUNT,
};

/* Flags for the outcomes that a frame's sender wants to be told of. A quiet report does not wake
 * the node, and is delivered with its next turn. */
enum report {
    REPORT_FAILURE = 1,
    REPORT_SUCCESS = 2,
    REPORT_SUCCESS_QUIETLY = 4,
};
