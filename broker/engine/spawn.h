/* Starts motebed-node processes, within the limits that the system sets. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/error.h"

#include <netinet/in.h>
#include <sys/types.h>

/* Raises the soft limits on processes and descriptors as far as they go, and fails if too few
 * descriptors remain for a run. Call it before opening any. */
bool spawn_raise_limits(struct error *error);

/* The path of motebed-node, which must be in the same folder as this program. */
const char *spawn_find_program(struct pool *pool, struct error *error);

struct spawn_request {
    const char *program;
    const char *name; /* its one argument, to tell it apart in `ps` */
    struct bytes briefing;
    int flash; /* a descriptor, or -1 */
    struct sockaddr_in broker;
};

/* Returns 0 or an errno. The node's socket exists on return, so a turn can be sent at once. */
int spawn_node(const struct spawn_request *request, pid_t *pid, struct sockaddr_in *address);

/* Advice to append to the message for an errno from spawn_node, or "" if there is none. */
const char *spawn_advice(int failure);
