/* The broker's end of the UDP channels to the node processes, with retransmission and timeouts.
 *
 * Time is counted in ticks of a libuv timer and is not read from a clock. So suspending a run for
 * an hour counts as one tick, and times no node out.
 *
 * The socket is read directly and not through libuv. A blocking read takes one system call where
 * the loop takes three, and its timeout needs no high-resolution timer, which is costly in a
 * virtual machine.
 */
#pragma once

#include "lib/base/error.h"
#include "lib/wire/channel.h"

#include <uv.h>

/* The most replies that may be awaited at once. More could overflow the socket's receive buffer. */
enum { OUTSTANDING_LIMIT = 64 };

enum connection_state {
    CONNECTION_IDLE,
    CONNECTION_AWAITED,
    CONNECTION_ANSWERED,
    CONNECTION_TIMED_OUT
};

/* The state of the channel to one node process. */
struct node_connection {
    struct sockaddr_in address;
    pid_t pid;
    struct channel channel; /* once answered, `incoming` holds the reply */
    enum connection_state state;
    uint64_t ticks_waited;
    uint64_t resent_at;  /* the tick when exchange_wait last resent to it */
    uint64_t stopped_at; /* the tick when a signal such as SIGSTOP stopped it, or 0 */
};

struct exchange {
    int socket;
    uv_timer_t ticker;
    struct sockaddr_in address;
    uint64_t secret;
    uint64_t ticks, datagrams;
    uint64_t timeout_ticks; /* 0 for no timeout */
    msgpack_zone zone;
    struct node_connection *connections;
    size_t count;
    struct node_connection *awaited[OUTSTANDING_LIMIT];
    size_t awaited_count;
    uint8_t received[DATAGRAM_LIMIT];
};

/* The caller then fills in each connection's address and pid. Call exchange_close even after a
 * failure. */
bool exchange_open(struct exchange *exchange, struct pool *pool, uv_loop_t *loop, size_t count,
                   time_us timeout, struct error *error);
void exchange_close(struct exchange *exchange);

/* Readies a connection for a new process, once the last one is gone. */
void exchange_reset(struct exchange *exchange, struct node_connection *connection);

/* Sends the message composed in the connection's channel. Call exchange_wait until the connection's
 * state is no longer CONNECTION_AWAITED. */
void exchange_send(struct exchange *exchange, struct node_connection *connection);

/* Stops waiting for the node's reply, if one is awaited, and sets the connection's state. */
void exchange_stop_waiting(struct exchange *exchange, struct node_connection *connection,
                           enum connection_state state);

/* Receives one datagram, or runs the libuv loop if none comes within a tick. `needed` is the
 * connection whose reply the engine is blocked on. */
void exchange_wait(struct exchange *exchange, struct node_connection *needed);
