/* What a node and its radio agree on about a frame. */
#pragma once

#include "lib/base/units.h"

/* A 127-byte frame less 9 bytes of MAC header and 2 of FCS. */
#define PAYLOAD_LIMIT 116

/* A payload's first byte is its port. RFC 4944 leaves 0 to 63 to frames that are not 6LoWPAN. */
#define PORT_COUNT 64

/* Why a frame was sent. It goes into the accounts, not on the air. */
enum purpose {
    PURPOSE_UPKEEP,
    PURPOSE_STORE,
    PURPOSE_RETRIEVE,
    PURPOSE_TRAFFIC,
    PURPOSE_COUNT,
};

enum outcome {
    OUTCOME_SENT, /* a unicast was acknowledged, or a broadcast went out */
    OUTCOME_NO_ACK,
    OUTCOME_ACCESS_FAILURE,
    OUTCOME_QUEUE_FULL,
    OUTCOME_COUNT,
};

/* Which outcomes of a frame its sender wants to hear of: a set of these. */
enum report {
    REPORT_FAILURE = 1,
    REPORT_SUCCESS = 2,
    REPORT_SUCCESS_QUIETLY = 4,
};
