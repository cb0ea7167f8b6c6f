/* Frames as they were on the air, read with none of the nodes' code. */
#pragma once

#include "tests/support/program.h"

/* Where a payload's first byte lies in the PSDU. */
enum { PORT_AT = 9 };

struct sniffed {
    long start, end, sender, receiver; /* the receiver of a broadcast is 0 */
    uint8_t psdu[127];
    size_t size;
};

/* The frames of a run with `results.frames`, for next_frame to take one by one. */
char *sniff(const char *database);
bool next_frame(char **rows, struct sniffed *frame);
