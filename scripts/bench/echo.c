/* The yardstick for turns: a bare libuv UDP echo among so many processes on one core, one datagram
 * at a time, to processes in a scattered order. It prints the round trips in a second.
 *
 * usage: echo PROCESSES ROUND_TRIPS
 */
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>
#include <uv.h>

static struct sockaddr_in *peers;
static size_t peer_count, trips_left;
static char payload[100];

static void check(int failed, const char *what)
{
    if (failed) {
        perror(what);
        exit(EXIT_FAILURE);
    }
}

static void lend_buffer(uv_handle_t *handle, size_t size, uv_buf_t *buffer)
{
    (void)handle;
    (void)size;
    *buffer = uv_buf_init(payload, sizeof payload);
}

static void echo(uv_udp_t *udp, ssize_t size, const uv_buf_t *buffer, const struct sockaddr *sender,
                 unsigned flags)
{
    (void)flags;
    if (size > 0)
        uv_udp_try_send(udp, buffer, 1, sender);
}

static void ask_next(uv_udp_t *udp)
{
    uv_buf_t buffer = uv_buf_init(payload, sizeof payload);
    uv_udp_try_send(udp, &buffer, 1,
                    (const struct sockaddr *)&peers[trips_left * 7919 % peer_count]);
}

static void on_answer(uv_udp_t *udp, ssize_t size, const uv_buf_t *buffer,
                      const struct sockaddr *sender, unsigned flags)
{
    (void)buffer;
    (void)sender;
    (void)flags;
    if (size > 0 && --trips_left > 0)
        ask_next(udp);
    else if (size > 0)
        uv_udp_recv_stop(udp);
}

static int bound_socket(struct sockaddr_in *address)
{
    int udp = socket(AF_INET, SOCK_DGRAM, 0);
    socklen_t size = sizeof *address;
    uv_ip4_addr("127.0.0.1", 0, address);
    check(udp < 0 || bind(udp, (struct sockaddr *)address, size) ||
              getsockname(udp, (struct sockaddr *)address, &size),
          "socket");
    return udp;
}

static void start_echo(struct sockaddr_in *address)
{
    int udp = bound_socket(address);
    pid_t pid = fork();
    check(pid < 0, "fork");
    if (pid > 0) {
        close(udp);
        return;
    }
    static uv_udp_t handle;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    uv_udp_init(uv_default_loop(), &handle);
    uv_udp_open(&handle, udp);
    uv_udp_recv_start(&handle, lend_buffer, echo);
    _exit(uv_run(uv_default_loop(), UV_RUN_DEFAULT));
}

static double seconds_for(uv_udp_t *udp, size_t trips)
{
    uint64_t start = uv_hrtime();
    trips_left = trips;
    uv_udp_recv_start(udp, lend_buffer, on_answer);
    ask_next(udp);
    uv_run(uv_default_loop(), UV_RUN_DEFAULT);
    return (double)(uv_hrtime() - start) / 1e9;
}

int main(int argc, char **argv)
{
    peer_count = argc == 3 ? strtoul(argv[1], NULL, 10) : 0;
    size_t trips = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
    if (peer_count == 0 || trips == 0) {
        fputs("usage: echo PROCESSES ROUND_TRIPS\n", stderr);
        return 2;
    }
    cpu_set_t core;
    CPU_ZERO(&core);
    CPU_SET((size_t)sched_getcpu(), &core);
    check(sched_setaffinity(0, sizeof core, &core), "sched_setaffinity");
    peers = calloc(peer_count, sizeof *peers);
    check(!peers, "calloc");
    for (size_t i = 0; i < peer_count; i++)
        start_echo(&peers[i]);

    static uv_udp_t udp;
    struct sockaddr_in address;
    uv_udp_init(uv_default_loop(), &udp);
    uv_udp_open(&udp, bound_socket(&address));
    seconds_for(&udp, peer_count); /* until all have started */
    printf("%.0f\n", (double)trips / seconds_for(&udp, trips));
    return 0;
}
