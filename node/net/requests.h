/* Requests and responses over multi-hop routes, with retries. They also show which remote nodes are
 * alive.
 *
 * A request is repeated until it is answered or its tries run out, so it may be served twice. The
 * timeout doubles with each try and adapts to the measured round-trip time; otherwise retries would
 * congest a channel that is merely slow. A node that answers none of the tries counts as gone until
 * it is heard from again.
 */
#pragma once

#include "node/net/link.h"
#include "node/node.h"

struct request {
    node_id from;
    struct place to;
    bool posted; /* its sender wants no response */
    unsigned hops;
    bool at_destination; /* it has reached its destination, and is not just passing through */
    struct bytes body;
};

struct service {
    uint8_t port; /* for requests; responses use the next number */
    enum purpose purpose;

    /* Appends the response's body to `response`. If it returns false, no response is sent, and a
     * request that is passing through travels on. */
    bool (*serve)(void *context, const struct request *request, struct packet *response);
    bool serves_in_transit; /* every node that a request passes may serve it */
};

struct response {
    bool received;     /* false if every try timed out */
    struct place from; /* the responder, or the destination if no response came */
    struct bytes body;
    unsigned hops;
};

/* What this node knows about whether another is alive. */
struct remote_node {
    time_us heard_at;    /* when it was last heard, or else when this entry was made */
    time_us given_up_at; /* when a request to it last ran out of tries, or -1 */
    unsigned open_requests;
    time_us restarted_at; /* as it last said, or 0 */
};

struct requester;

/* A service that has been opened on this node. Requests are sent through it. */
struct endpoint;

/* `timeout` is the shortest wait for a response, on a radio that is always on. Each retry is
 * counted in the metric named `retries_metric`. */
struct requester *requester_create(struct node *node, time_us timeout, const char *retries_metric);

/* Every node must open the service. `service` must outlive the node. */
struct endpoint *endpoint_open(struct requester *requester, const struct service *service,
                               void *context);

/* `done` runs exactly once, and never before this returns. A node may send a request to itself. */
void request_send(struct endpoint *endpoint, struct place to, struct bytes body,
                  void (*done)(void *context, const struct response *response), void *context);

/* Where a posted request began, which may be at another node some hops away. */
struct origin_of_post {
    struct place place;
    unsigned hops;
};

/* Sends a request once, and asks for no response. */
void request_post(struct endpoint *endpoint, struct origin_of_post origin, struct place to,
                  struct bytes body);

const struct remote_node *requester_remote_node(struct requester *requester, node_id id);

static inline bool remote_node_is_gone(const struct remote_node *remote)
{
    return remote->given_up_at > remote->heard_at;
}
