/* What a node is told before it boots. It learns all else by radio. */
#pragma once

#include "lib/base/motion.h"
#include "lib/base/value.h"

#define APP_LIMIT 32
#define READING_LIMIT 1024

/* A Gaussian field's standard deviation, as a share of its side, unless `field.sigma` is set. */
#define GAUSSIAN_SIGMA_SHARE 0.194

/* The name in `given` of an application's real measurements. They are bytes: for each reading a
 * time_us, and then the application's `size` of data. */
#define READINGS_NAME "readings %u"

enum role {
    ROLE_SENSOR,
    ROLE_SINK, /* the way out of the network; it senses only if an application names it */
    ROLE_MULE,
};

struct briefing {
    node_id id;
    enum role role;
    uint64_t seed;
    struct point position; /* on the node, it is kept current */
    struct route route;    /* along which a trace carries the node */
    struct area field;
    uint32_t produces;            /* bit n is set when the node senses for application n */
    const struct value *settings; /* the sections of the scenario that are the node's business */
    const struct value *given;    /* a map of the help that the scenario grants; NULL for none */
    const struct scheme *scheme;  /* its code, which does not travel: each host finds or loads it */
};

/* What a node's process needs besides: it reads both from its standard input. */
struct credentials {
    uint64_t secret;
    uint32_t index; /* names the node in datagrams */
    int32_t broker_pid;
};

/* The descriptor on which a node's process finds its UDP socket, bound and connected. */
#define NODE_SOCKET_FD 3
