#include "broker/engine/exchange.h"

enum { TICK_MS = 10, RESEND_LIMIT_TICKS = 32 };

/* A failure to send is a lost datagram like any other. */
static void send_last(struct exchange *exchange, const struct peer *peer)
{
    uv_buf_t datagram = {(char *)peer->channel.datagram.data, peer->channel.datagram.size};
    uv_udp_try_send(&exchange->socket, &datagram, 1, (const struct sockaddr *)&peer->address);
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

static void lend_buffer(uv_handle_t *socket, size_t suggested_size, uv_buf_t *buffer)
{
    (void)suggested_size;
    struct exchange *exchange = socket->data;
    *buffer = uv_buf_init(exchange->received, sizeof exchange->received);
}

static bool is_from(const struct peer *peer, const struct sockaddr *sender)
{
    const struct sockaddr_in *address = (const void *)sender;
    return address->sin_port == peer->address.sin_port &&
           address->sin_addr.s_addr == peer->address.sin_addr.s_addr;
}

static void on_datagram(uv_udp_t *socket, ssize_t size, const uv_buf_t *buffer,
                        const struct sockaddr *sender, unsigned flags)
{
    struct exchange *exchange = socket->data;
    struct datagram datagram;
    if (size <= 0 || flags & UV_UDP_PARTIAL ||
        !datagram_read(&exchange->zone, (struct bytes){(uint8_t *)buffer->base, (size_t)size},
                       exchange->secret, &datagram) ||
        datagram.index >= exchange->count)
        return;
    struct peer *peer = &exchange->peers[datagram.index];
    if (!is_from(peer, sender) || peer->state != PEER_AWAITED ||
        datagram.number != peer->channel.number)
        return;

    buffer_append(&peer->channel.incoming, datagram.piece.data, datagram.piece.size);
    if (datagram.more)
        send_next(exchange, peer);
    else
        exchange_settle(exchange, peer, PEER_ANSWERED);
}

static int listen_on_loopback(struct exchange *exchange, uv_loop_t *loop)
{
    struct sockaddr *address = (struct sockaddr *)&exchange->address;
    int size = sizeof exchange->address;
    int status = uv_ip4_addr("127.0.0.1", 0, &exchange->address);
    status = status ? status : uv_udp_init(loop, &exchange->socket);
    status = status ? status : uv_udp_bind(&exchange->socket, address, 0);
    status = status ? status : uv_udp_getsockname(&exchange->socket, address, &size);
    exchange->socket.data = exchange;
    if (status)
        return status;

    /* The system may grant less; then a burst of long replies is resent. */
    int wanted = 4 * OUTSTANDING_LIMIT * DATAGRAM_LIMIT;
    uv_recv_buffer_size((uv_handle_t *)&exchange->socket, &wanted);
    return uv_udp_recv_start(&exchange->socket, lend_buffer, on_datagram);
}

bool exchange_open(struct exchange *exchange, struct pool *pool, uv_loop_t *loop, size_t count,
                   time_us patience, struct error *error)
{
    const time_us tick = TICK_MS * MILLISECOND;
    exchange->patience_ticks = (uint64_t)((patience + tick - 1) / tick);
    bool zoned = msgpack_zone_init(&exchange->zone, MSGPACK_ZONE_CHUNK_SIZE);
    REQUIRE(zoned);

    int status = uv_random(NULL, NULL, &exchange->secret, sizeof exchange->secret, 0, NULL);
    status = status ? status : listen_on_loopback(exchange, loop);
    if (status)
        return fail(error, "cannot open a UDP socket on 127.0.0.1: %s", uv_strerror(status));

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
    if (exchange->peers) {
        uv_udp_recv_stop(&exchange->socket);
        uv_timer_stop(&exchange->ticker);
    }
    msgpack_zone_destroy(&exchange->zone);
}
