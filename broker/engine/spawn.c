#include "broker/engine/spawn.h"

#include "lib/base/installation.h"
#include "lib/wire/briefing.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* This does not grow with the number of nodes, since the broker keeps no descriptor for a node. */
enum { DESCRIPTORS_NEEDED = 32 };

bool spawn_raise_limits(struct error *error)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NPROC, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NPROC, &limit);
    }
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return true;
    if (limit.rlim_max < DESCRIPTORS_NEEDED)
        return fail(error,
                    "a run needs %d file descriptors, and the hard limit is %llu; raise it with "
                    "`ulimit -n`, or `nofile` in /etc/security/limits.conf",
                    DESCRIPTORS_NEEDED, (unsigned long long)limit.rlim_max);
    limit.rlim_cur = MAX(limit.rlim_cur, MIN(limit.rlim_max, 1024));
    setrlimit(RLIMIT_NOFILE, &limit);
    return true;
}

const char *spawn_find_program(struct pool *pool, struct error *error)
{
    const char *program = beside_program(pool, "motebed-node");
    if (access(program, X_OK) == 0)
        return program;
    error_set(error, STATUS_FAILED, (struct origin){program, 0},
              "%s; it must stand beside motebed, so run `make`, or use --engine inline",
              strerror(errno));
    return NULL;
}

static bool connect_socket(int socket, const struct sockaddr_in *broker,
                           struct sockaddr_in *address)
{
    *address = (struct sockaddr_in){.sin_family = AF_INET, .sin_addr = broker->sin_addr};
    socklen_t size = sizeof *address;
    return bind(socket, (struct sockaddr *)address, size) == 0 &&
           connect(socket, (const struct sockaddr *)broker, size) == 0 &&
           getsockname(socket, (struct sockaddr *)address, &size) == 0;
}

/* Uses posix_spawn because, unlike uv_spawn, it copies no page tables and leaves reaping to us. */
static int start_process(const struct spawn_request *request, int briefing, int socket, pid_t *pid)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, briefing, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, socket, NODE_SOCKET_FD);
    if (request->flash >= 0)
        posix_spawn_file_actions_adddup2(&files, request->flash, NODE_FLASH_FD);

    /* The node gets its own process group, so the terminal's Ctrl-C and Ctrl-Z do not reach it. */
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

    char *arguments[] = {(char *)request->program, (char *)request->name, NULL};
    int failure = posix_spawn(pid, request->program, &files, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

int spawn_node(const struct spawn_request *request, pid_t *pid, struct sockaddr_in *address)
{
    /* The briefing holds the run's secret, so it is passed in a memory file, which other users
     * cannot see and which has no limit on its length. */
    int briefing = memfd_create("briefing", MFD_CLOEXEC);
    if (briefing < 0)
        return errno;
    int udp = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    errno = udp < 0 ? errno : ENOSPC; /* a short write sets no errno, and means this */

    struct bytes bytes = request->briefing;
    bool ready = udp >= 0 && write(briefing, bytes.data, bytes.size) == (ssize_t)bytes.size &&
                 connect_socket(udp, &request->broker, address);
    int failure = ready ? start_process(request, briefing, udp, pid) : errno;
    close(briefing);
    if (udp >= 0)
        close(udp);
    return failure;
}

const char *spawn_advice(int failure)
{
    switch (failure) {
    case EAGAIN:
        return "; raise the limit on processes (`ulimit -u`, a cgroup's pids.max or "
               "kernel.pid_max), or use --engine inline";
    case EMFILE:
    case ENFILE:
        return "; raise the limit on open files (`ulimit -n` or fs.file-max)";
    case EADDRINUSE:
        return "; each node takes a UDP port, so widen net.ipv4.ip_local_port_range, or use "
               "--engine inline";
    case ENOMEM:
        return "; free some memory, or use --engine inline";
    default:
        return "";
    }
}
