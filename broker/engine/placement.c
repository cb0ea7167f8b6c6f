#include "broker/engine/placement.h"

#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* A claim is a name in the abstract socket namespace, which the kernel frees however its holder
 * ends. Nothing is ever sent to it. */
static bool take_seat(int claim, int core, int seat)
{
    struct sockaddr_un name = {.sun_family = AF_UNIX};
    int length =
        snprintf(name.sun_path + 1, sizeof name.sun_path - 1, "motebed/core/%d/%d", core, seat);
    size_t size = offsetof(struct sockaddr_un, sun_path) + 1 + (size_t)length;
    return bind(claim, (struct sockaddr *)&name, (socklen_t)size) == 0;
}

static bool is_allowed(const struct placement *placement, int core)
{
    return core >= 0 && core < CPU_SETSIZE && CPU_ISSET((size_t)core, &placement->allowed);
}

bool placement_claim(struct placement *placement, int core, struct error *error)
{
    enum { SEATS_PER_CORE = 64 };
    *placement = (struct placement){.core = CORE_ANY, .claim = -1};
    if (core == CORE_ANY ||
        sched_getaffinity(0, sizeof placement->allowed, &placement->allowed) != 0)
        return true;
    if (core != CORE_AUTO && !is_allowed(placement, core))
        return refuse(error, "--core %d: this process may not use that core", core);

    /* Every core's first seat is tried before any second one, starting where the scheduler put us.
     */
    int first = core == CORE_AUTO ? sched_getcpu() : core;
    int candidates = core == CORE_AUTO ? CPU_SETSIZE : 1;
    placement->core = is_allowed(placement, first) ? first : CORE_ANY;
    placement->claim = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    for (int seat = 0; placement->claim >= 0 && seat < SEATS_PER_CORE; seat++) {
        for (int i = 0; i < candidates; i++) {
            int candidate = (first + i) % CPU_SETSIZE;
            if (is_allowed(placement, candidate) && take_seat(placement->claim, candidate, seat)) {
                placement->core = candidate;
                return true;
            }
        }
    }
    return true;
}

void placement_pin(const struct placement *placement, pid_t pid)
{
    if (placement->core == CORE_ANY)
        return;
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)placement->core, &one);
    sched_setaffinity(pid, sizeof one, &one); /* failing costs speed, and nothing else */
}

void placement_release(struct placement *placement)
{
    if (placement->core != CORE_ANY)
        sched_setaffinity(0, sizeof placement->allowed, &placement->allowed);
    if (placement->claim >= 0)
        close(placement->claim);
    *placement = (struct placement){.core = CORE_ANY, .claim = -1};
}
