/* The broker's end of the UDP channels to its nodes: sending, resending, and giving up.
 *
 * Time is counted in ticks of the loop's timer and not read from a clock, so a run that was
 * suspended for an hour has waited one tick.
 *
 * The socket is not on the loop. A blocking read takes one system call where the loop takes three,
 * and its time-out arms no high-resolution timer, which is dear in a virtual machine.
 */
#pragma once

#include "lib/base/error.h"
#include "lib/wire/channel.h"

#include <uv.h>

/* More replies than this could overflow the socket's receive buffer. */
enum { OUTSTANDING_LIMIT = 64 };

enum peer_state { PEER_IDLE, PEER_AWAITED, PEER_ANSWERED, PEER_SILENT };

struct peer {
    struct sockaddr_in address;
    struct channel channel; /* once answered, `incoming` holds the reply */
    enum peer_state state;
    uint64_t ticks_waited, reminded_at;
    uint64_t stopped_at; /* the tick when a signal stopped it, or 0 */
};

struct exchange {
    int socket;
    uv_timer_t ticker;
    struct sockaddr_in address;
    uint64_t secret;
    uint64_t ticks, datagrams;
    uint64_t patience_ticks; /* 0 for no end */
    msgpack_zone zone;
    struct peer *peers;
    size_t count;
    struct peer *awaited[OUTSTANDING_LIMIT];
    size_t awaited_count;
    uint8_t received[DATAGRAM_LIMIT];
};

/* The caller fills in each peer's address. Call exchange_close even after a failure. */
bool exchange_open(struct exchange *exchange, struct pool *pool, uv_loop_t *loop, size_t count,
                   time_us patience, struct error *error);
void exchange_close(struct exchange *exchange);

/* Sends the message composed in the peer's channel. Its state changes in exchange_wait. */
void exchange_ask(struct exchange *exchange, struct peer *peer);

/* Stops waiting for the peer, if anyone was. */
void exchange_settle(struct exchange *exchange, struct peer *peer, enum peer_state state);

/* Takes one datagram, or runs the loop if none comes within a tick. `needed` holds up the run. */
void exchange_wait(struct exchange *exchange, struct peer *needed);
