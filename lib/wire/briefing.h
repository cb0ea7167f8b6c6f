/* The briefing: what the broker tells a node before it boots. It learns all else by radio. */
#pragma once

#include "lib/base/motion.h"
#include "lib/base/value.h"

#define APP_LIMIT 32
#define READING_LIMIT 1024

/* A Gaussian field's standard deviation, as a share of its side, unless `field.sigma` is set. */
#define GAUSSIAN_SIGMA_SHARE 0.194

/* The name under which `given` holds an application's real measurements; %u is the application's
 * number. The value is bytes: for each reading a time_us, then as many bytes as the application's
 * `size`. */
#define READINGS_NAME "readings %u"

/* The name under which `given` holds the place, from 0, of the column with an application's values.
 */
#define VALUE_COLUMN_NAME "value column %u"

enum role {
    ROLE_SENSOR,
    ROLE_SINK, /* where data leaves the network; it senses only if an application names it */
    ROLE_MULE,
};

struct briefing {
    node_id id;
    enum role role;
    uint64_t seed;
    struct point position; /* the node updates it as it moves */
    struct route route;    /* the moves that a mobility trace gives the node */
    struct area field;
    uint32_t produces;            /* bit n is set when the node senses for application n */
    const struct value *settings; /* the sections of the scenario that a node may see */
    const struct value *given;    /* a map of what oracles tell the node; NULL for nothing */
    const struct scheme *scheme;  /* not sent: each host finds or loads the scheme's code */
};

/* What a node's process needs in order to talk to the broker. It reads this and its briefing from
 * its standard input. */
struct credentials {
    uint64_t secret; /* every datagram of the run carries it */
    uint32_t index;  /* names the node in datagrams */
    int32_t broker_pid;
};

/* The descriptor on which a node's process finds its UDP socket, bound and connected. */
#define NODE_SOCKET_FD 3

/* The descriptor on which it finds the file that stands for flash, if it has any. */
#define NODE_FLASH_FD 4

/* The exit status of a node's process that has run out of memory. */
#define NODE_EXIT_OUT_OF_MEMORY 71
