#include "broker/engine/exchange.h"

#include <errno.h>
#include <unistd.h>

enum { TICK_MS = 10, RESEND_LIMIT_TICKS = 32, DATAGRAMS_PER_POLL = 256 };

/* A failure to send is a lost datagram like any other. */
static void send_last(const struct exchange *exchange, const struct peer *peer)
{
    sendto(exchange->socket, peer->channel.datagram.data, peer->channel.datagram.size, MSG_DONTWAIT,
           (const struct sockaddr *)&peer->address, sizeof peer->address);
}

static void send_next(struct exchange *exchange, struct peer *peer)
{
    channel_write(&peer->channel);
    peer->ticks_waited = 0;
    send_last(exchange, peer);
}

void exchange_ask(struct exchange *exchange, struct peer *peer)
{
    REQUIRE(peer->state == PEER_IDLE && exchange->awaited_count < OUTSTANDING_LIMIT);
    exchange->awaited[exchange->awaited_count++] = peer;
    peer->state = PEER_AWAITED;
    peer->channel.incoming.size = 0;
    send_next(exchange, peer);

    /* A hundred nodes that were stopped together must not take the watchdog's time each. */
    if (peer->stopped_at && exchange->patience_ticks &&
        exchange->ticks - peer->stopped_at >= exchange->patience_ticks)
        exchange_settle(exchange, peer, PEER_SILENT);
}

void exchange_settle(struct exchange *exchange, struct peer *peer, enum peer_state state)
{
    for (size_t i = 0; peer->state == PEER_AWAITED && i < exchange->awaited_count; i++)
        if (exchange->awaited[i] == peer)
            exchange->awaited[i] = exchange->awaited[--exchange->awaited_count];
    peer->state = state;
}

static void on_tick(uv_timer_t *ticker)
{
    struct exchange *exchange = ticker->data;
    exchange->ticks++;
    for (size_t i = exchange->awaited_count; i-- > 0;) {
        struct peer *peer = exchange->awaited[i];
        uint64_t ticks = ++peer->ticks_waited;
        bool doubled = ticks > 1 && (ticks & (ticks - 1)) == 0;
        if (exchange->patience_ticks && ticks > exchange->patience_ticks)
            exchange_settle(exchange, peer, PEER_SILENT);
        else if (doubled || ticks % RESEND_LIMIT_TICKS == 0)
            send_last(exchange, peer);
    }
}

static void take_datagram(struct exchange *exchange, struct bytes bytes,
                          const struct sockaddr_in *sender)
{
    struct datagram datagram;
    if (!datagram_read(&exchange->zone, bytes, exchange->secret, &datagram) ||
        datagram.index >= exchange->count)
        return;
    struct peer *peer = &exchange->peers[datagram.index];
    if (sender->sin_port != peer->address.sin_port ||
        sender->sin_addr.s_addr != peer->address.sin_addr.s_addr || peer->state != PEER_AWAITED ||
        datagram.number != peer->channel.number)
        return;

    buffer_append(&peer->channel.incoming, datagram.piece.data, datagram.piece.size);
    if (datagram.more)
        send_next(exchange, peer);
    else
        exchange_settle(exchange, peer, PEER_ANSWERED);
}

void exchange_wait(struct exchange *exchange, struct peer *needed)
{
    /* Replies that overflowed the socket together do so again when they are asked for together.
     * So the one that is needed is also asked for alone, once in each tick. */
    if (needed->ticks_waited > 1 && needed->reminded_at != exchange->ticks) {
        needed->reminded_at = exchange->ticks;
        send_last(exchange, needed);
    }

    struct sockaddr_in sender = {0};
    socklen_t sender_size = sizeof sender;
    ssize_t size = recvfrom(exchange->socket, exchange->received, sizeof exchange->received,
                            MSG_TRUNC, (struct sockaddr *)&sender, &sender_size);
    if (size > 0 && size <= DATAGRAM_LIMIT)
        take_datagram(exchange, (struct bytes){exchange->received, (size_t)size}, &sender);

    /* A signal ends the read too. The count keeps a stream of strays from starving the loop. */
    if (size < 0 || ++exchange->datagrams % DATAGRAMS_PER_POLL == 0)
        uv_run(exchange->ticker.loop, UV_RUN_NOWAIT);
}

static bool listen_on_loopback(struct exchange *exchange)
{
    exchange->address =
        (struct sockaddr_in){.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct sockaddr *address = (struct sockaddr *)&exchange->address;
    socklen_t size = sizeof exchange->address;
    struct timeval tick = {.tv_usec = TICK_MS * MILLISECOND};

    /* The system may grant less; then a burst of long replies is resent. */
    int room = 4 * OUTSTANDING_LIMIT * DATAGRAM_LIMIT;
    int udp = exchange->socket = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    return udp >= 0 && bind(udp, address, size) == 0 && getsockname(udp, address, &size) == 0 &&
           setsockopt(udp, SOL_SOCKET, SO_RCVTIMEO, &tick, sizeof tick) == 0 &&
           setsockopt(udp, SOL_SOCKET, SO_RCVBUF, &room, sizeof room) == 0;
}

bool exchange_open(struct exchange *exchange, struct pool *pool, uv_loop_t *loop, size_t count,
                   time_us patience, struct error *error)
{
    const time_us tick = TICK_MS * MILLISECOND;
    exchange->patience_ticks = (uint64_t)((patience + tick - 1) / tick);
    bool zoned = msgpack_zone_init(&exchange->zone, MSGPACK_ZONE_CHUNK_SIZE);
    REQUIRE(zoned);

    if (!listen_on_loopback(exchange) ||
        getentropy(&exchange->secret, sizeof exchange->secret) != 0)
        return fail(error, "cannot open a UDP socket on 127.0.0.1: %s", strerror(errno));

    exchange->ticks = 1;
    exchange->count = count;
    exchange->peers = NEW_ARRAY(pool, struct peer, count);
    for (uint32_t i = 0; i < count; i++)
        channel_init(&exchange->peers[i].channel, pool, exchange->secret, i);
    uv_timer_init(loop, &exchange->ticker);
    exchange->ticker.data = exchange;
    uv_timer_start(&exchange->ticker, on_tick, TICK_MS, TICK_MS);
    return true;
}

void exchange_close(struct exchange *exchange)
{
    if (exchange->peers)
        uv_timer_stop(&exchange->ticker);
    if (exchange->socket >= 0)
        close(exchange->socket);
    msgpack_zone_destroy(&exchange->zone);
}
