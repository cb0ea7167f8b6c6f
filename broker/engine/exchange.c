#include "broker/engine/exchange.h"

#include "broker/engine/watchdog.h"
#include "lib/base/ending.h"

#include <errno.h>
#include <unistd.h>

enum { TICK_MS = 10, RESEND_LIMIT_TICKS = 32, DATAGRAMS_PER_POLL = 256 };

/* Sends the current datagram. A failure to send is treated as a loss, and retried later. */
static void send_current(const struct exchange *exchange, const struct node_connection *connection)
{
    sendto(exchange->socket, connection->channel.datagram.data, connection->channel.datagram.size,
           MSG_DONTWAIT, (const struct sockaddr *)&connection->address, sizeof connection->address);
}

static void send_next(struct exchange *exchange, struct node_connection *connection)
{
    channel_write(&connection->channel);
    connection->ticks_waited = 0;
    send_current(exchange, connection);
}

static void time_out(struct exchange *exchange, struct node_connection *connection)
{
    if (is_being_debugged(connection->pid))
        connection->ticks_waited = 0;
    else
        exchange_stop_waiting(exchange, connection, CONNECTION_TIMED_OUT);
}

void exchange_send(struct exchange *exchange, struct node_connection *connection)
{
    REQUIRE(connection->state == CONNECTION_IDLE && exchange->awaited_count < OUTSTANDING_LIMIT);
    exchange->awaited[exchange->awaited_count++] = connection;
    connection->state = CONNECTION_AWAITED;
    connection->channel.incoming.size = 0;
    send_next(exchange, connection);

    /* The timeout of a stopped process counts from when it was stopped. Otherwise a hundred nodes
     * that were stopped together would take a whole timeout each. */
    if (connection->stopped_at && exchange->timeout_ticks &&
        exchange->ticks - connection->stopped_at >= exchange->timeout_ticks)
        time_out(exchange, connection);
}

void exchange_stop_waiting(struct exchange *exchange, struct node_connection *connection,
                           enum connection_state state)
{
    for (size_t i = 0; connection->state == CONNECTION_AWAITED && i < exchange->awaited_count; i++)
        if (exchange->awaited[i] == connection)
            exchange->awaited[i] = exchange->awaited[--exchange->awaited_count];
    connection->state = state;
}

static void on_tick(uv_timer_t *ticker)
{
    struct exchange *exchange = ticker->data;
    exchange->ticks++;
    for (size_t i = exchange->awaited_count; i-- > 0;) {
        struct node_connection *connection = exchange->awaited[i];
        uint64_t ticks = ++connection->ticks_waited;
        bool doubled = ticks > 1 && (ticks & (ticks - 1)) == 0;
        if (exchange->timeout_ticks && ticks > exchange->timeout_ticks)
            time_out(exchange, connection);
        else if (doubled || ticks % RESEND_LIMIT_TICKS == 0)
            send_current(exchange, connection);
    }
}

static void take_datagram(struct exchange *exchange, struct bytes bytes,
                          const struct sockaddr_in *sender)
{
    struct datagram datagram;
    if (!datagram_read(&exchange->zone, bytes, exchange->secret, &datagram) ||
        datagram.index >= exchange->count)
        return;
    struct node_connection *connection = &exchange->connections[datagram.index];
    if (sender->sin_port != connection->address.sin_port ||
        sender->sin_addr.s_addr != connection->address.sin_addr.s_addr ||
        connection->state != CONNECTION_AWAITED || datagram.number != connection->channel.number)
        return;

    buffer_append(&connection->channel.incoming, datagram.piece.data, datagram.piece.size);
    if (datagram.more)
        send_next(exchange, connection);
    else
        exchange_stop_waiting(exchange, connection, CONNECTION_ANSWERED);
}

/* Returns false if there was no datagram. */
static bool receive(struct exchange *exchange, int flags)
{
    struct sockaddr_in sender = {0};
    socklen_t sender_size = sizeof sender;
    ssize_t size = recvfrom(exchange->socket, exchange->received, sizeof exchange->received,
                            MSG_TRUNC | flags, (struct sockaddr *)&sender, &sender_size);
    if (size > 0 && size <= DATAGRAM_LIMIT)
        take_datagram(exchange, (struct bytes){exchange->received, (size_t)size}, &sender);
    return size >= 0;
}

void exchange_reset(struct exchange *exchange, struct node_connection *connection)
{
    /* The next process could get the same port, so no reply from the last may be left to read. */
    REQUIRE(connection->state == CONNECTION_IDLE);
    for (int taken = 0; taken < DATAGRAMS_PER_POLL && receive(exchange, MSG_DONTWAIT);)
        taken++;
    connection->channel.number = 0;
    connection->stopped_at = 0;
}

void exchange_wait(struct exchange *exchange, struct node_connection *needed)
{
    /* Replies that overflowed the socket together would do so again if their turns were resent
     * together. So the turn whose reply is needed is also resent alone, once in each tick. */
    if (needed->ticks_waited > 1 && needed->resent_at != exchange->ticks) {
        needed->resent_at = exchange->ticks;
        send_current(exchange, needed);
    }

    /* Run the loop after a timeout or a signal. Also run it every so many datagrams, so that a
     * stream of stray ones cannot starve it. */
    if (!receive(exchange, 0) || ++exchange->datagrams % DATAGRAMS_PER_POLL == 0)
        uv_run(exchange->ticker.loop, UV_RUN_NOWAIT);
}

static bool listen_on_loopback(struct exchange *exchange)
{
    exchange->address =
        (struct sockaddr_in){.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct sockaddr *address = (struct sockaddr *)&exchange->address;
    socklen_t size = sizeof exchange->address;
    struct timeval tick = {.tv_usec = TICK_MS * MILLISECOND};

    /* The kernel may grant a smaller buffer. Replies that overflow it are then retransmitted. */
    int room = 4 * OUTSTANDING_LIMIT * DATAGRAM_LIMIT;
    int udp = exchange->socket = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    return udp >= 0 && bind(udp, address, size) == 0 && getsockname(udp, address, &size) == 0 &&
           setsockopt(udp, SOL_SOCKET, SO_RCVTIMEO, &tick, sizeof tick) == 0 &&
           setsockopt(udp, SOL_SOCKET, SO_RCVBUF, &room, sizeof room) == 0;
}

bool exchange_open(struct exchange *exchange, struct pool *pool, uv_loop_t *loop, size_t count,
                   time_us timeout, struct error *error)
{
    const time_us tick = TICK_MS * MILLISECOND;
    exchange->timeout_ticks = (uint64_t)((timeout + tick - 1) / tick);
    if (!msgpack_zone_init(&exchange->zone, MSGPACK_ZONE_CHUNK_SIZE))
        out_of_memory();

    if (!listen_on_loopback(exchange) ||
        getentropy(&exchange->secret, sizeof exchange->secret) != 0)
        return fail(error, "cannot open a UDP socket on 127.0.0.1: %s", strerror(errno));

    exchange->ticks = 1;
    exchange->count = count;
    exchange->connections = NEW_ARRAY(pool, struct node_connection, count);
    for (uint32_t i = 0; i < count; i++)
        channel_init(&exchange->connections[i].channel, pool, exchange->secret, i);
    uv_timer_init(loop, &exchange->ticker);
    exchange->ticker.data = exchange;
    uv_timer_start(&exchange->ticker, on_tick, TICK_MS, TICK_MS);
    return true;
}

void exchange_close(struct exchange *exchange)
{
    if (exchange->connections)
        uv_timer_stop(&exchange->ticker);
    if (exchange->socket >= 0)
        close(exchange->socket);
    msgpack_zone_destroy(&exchange->zone);
}
