/* motebed-node: the process around one sensor.
 *
 * The broker starts it with its briefing on standard input and its UDP socket already connected.
 * It answers turns until it is killed.
 */
#include "lib/base/ending.h"
#include "lib/base/terminal.h"
#include "lib/wire/channel.h"
#include "lib/wire/codec.h"
#include "node/host/loader.h"
#include "node/host/runtime.h"
#include "node/schemes/scheme.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <uv.h>

struct node_process {
    uv_loop_t loop;
    uv_poll_t socket;
    msgpack_zone zone;
    struct channel channel;
    struct platform *platform;
    struct buffer events, actions;
    uint8_t received[DATAGRAM_LIMIT];
};

static void take_turn(struct node_process *process)
{
    struct channel *channel = &process->channel;
    process->events.size = 0;
    process->actions.size = 0;
    bool decoded =
        decode_entries(&process->zone, buffer_bytes(&channel->incoming), &process->events);
    REQUIRE(decoded);
    channel->incoming.size = 0;
    runtime_take_turn(process->platform, &process->events, &process->actions);
    encode_entries(channel_compose(channel), &process->actions);
}

/* The socket is connected, so the kernel has already rejected every other sender. It is polled and
 * then read once. A uv_udp_t would read until it finds nothing, which adds a fourth system call to
 * every turn. */
static void on_readable(uv_poll_t *poll, int status, int events)
{
    (void)events;
    struct node_process *process = poll->data;
    struct channel *channel = &process->channel;
    ssize_t size = recv(NODE_SOCKET_FD, process->received, sizeof process->received, MSG_TRUNC);
    if (status < 0) /* an ICMP error, which the read has cleared; libuv has stopped polling */
        uv_poll_start(poll, UV_READABLE, on_readable);
    struct datagram datagram;
    if (size <= 0 || size > DATAGRAM_LIMIT ||
        !datagram_read(&process->zone, (struct bytes){process->received, (size_t)size},
                       channel->secret, &datagram))
        return;

    /* The next number brings new input. The current number is a repeat, and gets the last reply
     * again. */
    if (datagram.number == channel->number + 1) {
        buffer_append(&channel->incoming, datagram.piece.data, datagram.piece.size);
        if (!datagram.more)
            take_turn(process);
        channel_write(channel);
    }
    /* A failure here is a lost datagram like any other: the broker will ask again. */
    if (datagram.number == channel->number)
        send(NODE_SOCKET_FD, channel->datagram.data, channel->datagram.size, 0);
}

static bool read_briefing(struct node_process *process, struct pool *pool,
                          struct credentials *credentials, struct briefing *briefing)
{
    struct stat input;
    if (fstat(STDIN_FILENO, &input) != 0 || !S_ISREG(input.st_mode))
        return false;
    uint8_t *bytes = pool_resize(pool, NULL, (size_t)input.st_size);
    bool read = pread(STDIN_FILENO, bytes, (size_t)input.st_size, 0) == input.st_size &&
                decode_briefing(&process->zone, (struct bytes){bytes, (size_t)input.st_size}, pool,
                                credentials, briefing);
    pool_free(bytes);

    /* Closes the briefing's memory file. Descriptor 0 must stay open, because libuv cannot work
     * with it if it is handed out again. */
    return read && dup2(NODE_SOCKET_FD, STDIN_FILENO) == STDIN_FILENO;
}

static const struct scheme *find_scheme(struct pool *pool, const struct value *storage)
{
    const struct scheme *scheme = scheme_named(pool, value_text(storage, "scheme"));
    if (scheme)
        return scheme;
    struct plugin plugin;
    struct error error;
    if (!plugin_load(pool, value_text(storage, "plugin"), false, (struct origin){0}, &plugin,
                     &error)) { /* it has changed since the broker loaded it */
        print_message("%s", error.message);
        _exit(STATUS_FAILED);
    }
    return plugin.scheme;
}

/* The broker reports a lack of memory, with the node and the time. */
static void on_ending(enum status status, const char *message)
{
    (void)status;
    if (strcmp(message, OUT_OF_MEMORY) == 0)
        _exit(NODE_EXIT_OUT_OF_MEMORY);
}

int main(int argc, char **argv)
{
    (void)argc;
    ending_set_handler(on_ending);
    static struct node_process process;
    struct pool *pool = pool_create();
    struct credentials credentials;
    struct briefing briefing;

    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (!msgpack_zone_init(&process.zone, 2048))
        out_of_memory();
    if (!read_briefing(&process, pool, &credentials, &briefing)) {
        print_message("%s: this is one sensor, and `motebed run` starts it", argv[0]);
        _exit(STATUS_BAD_INPUT);
    }
    if (getppid() != credentials.broker_pid) /* the broker died before the signal was armed */
        _exit(STATUS_FAILED);

    briefing.scheme = find_scheme(pool, value_find(briefing.settings, "storage"));
    process.platform =
        runtime_create(&briefing, (struct flash_chip){NODE_FLASH_FD, credentials.index});
    process.events.pool = process.actions.pool = pool;
    channel_init(&process.channel, pool, credentials.secret, credentials.index);

    int status = uv_loop_init(&process.loop);
    status = status ? status : uv_poll_init_socket(&process.loop, &process.socket, NODE_SOCKET_FD);
    process.socket.data = &process;
    status = status ? status : uv_poll_start(&process.socket, UV_READABLE, on_readable);
    status = status ? status : uv_run(&process.loop, UV_RUN_DEFAULT);
    print_message("node %u: %s", briefing.id, uv_strerror(status));
    _exit(STATUS_FAILED);
}
