#include "broker/engine/watchdog.h"

#include "lib/base/crashes.h"
#include "lib/base/ending.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#define TICK (100 * MILLISECOND)
#define TICK_SIGNAL SIGVTALRM /* gdb passes it on without stopping */

#define ORACLE "the oracle of "

static struct watchdog *volatile running;

/* The signal handler's calls to snprintf format only integers and plain text, for which the C
 * library neither allocates nor locks. */

enum { STATUS_SIZE = 1024 };

/* Leaves `status` empty if the process is gone. */
static void read_status(pid_t pid, char status[STATUS_SIZE])
{
    char path[40];
    snprintf(path, sizeof path, "/proc/%d/status", (int)pid);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t size = file < 0 ? 0 : read(file, status, STATUS_SIZE - 1);
    status[MAX(size, 0)] = '\0';
    if (file >= 0)
        close(file);
}

bool is_being_debugged(pid_t pid)
{
    char status[STATUS_SIZE];
    read_status(pid, status);
    return strstr(status, "\nTracerPid:") && !strstr(status, "\nTracerPid:\t0\n");
}

bool is_busy(pid_t pid)
{
    char status[STATUS_SIZE];
    read_status(pid, status);
    return strstr(status, "\nState:\tR") || strstr(status, "\nState:\tD");
}

static _Noreturn void end_hung_run(const struct watchdog *watchdog)
{
    char limit[32];
    int length = snprintf(limit, sizeof limit, "%lld.%06lld", (long long)(watchdog->limit / SECOND),
                          (long long)(watchdog->limit % SECOND));
    while (limit[length - 1] == '0')
        length--;
    length -= limit[length - 1] == '.';

    char message[300];
    long long now_ms = (watchdog->now + MILLISECOND / 2) / MILLISECOND;
    snprintf(
        message, sizeof message,
        "%snode %lld hung (no answer in %.*s s) at %lld.%03lld s%s%s; if it is only slow, raise "
        "--watchdog",
        watchdog->in_oracle ? ORACLE : "", (long long)watchdog->node, length, limit, now_ms / 1000,
        now_ms % 1000, *watchdog->plugin ? " in the scheme " : "", watchdog->plugin);
    end_now(STATUS_FAILED, message);
}

static void on_tick(int signal)
{
    (void)signal;
    struct watchdog *watchdog = running;
    if (!watchdog || !watchdog->in_turn || ++watchdog->ticks_in_turn <= watchdog->tick_limit)
        return;
    int errno_before = errno;
    if (!is_being_debugged(getpid()))
        end_hung_run(watchdog);
    watchdog->ticks_in_turn = 0;
    errno = errno_before;
}

static bool describe_crash(const char *signal, char *message, size_t size)
{
    const struct watchdog *watchdog = running;
    if (!watchdog || !watchdog->in_turn)
        return false;
    long long now_ms = (watchdog->now + MILLISECOND / 2) / MILLISECOND;
    snprintf(message, size,
             "%snode %lld crashed with %s at %lld.%03lld s in the scheme %s; rerun under gdb to "
             "stop there",
             watchdog->in_oracle ? ORACLE : "", (long long)watchdog->node, signal, now_ms / 1000,
             now_ms % 1000, watchdog->plugin);
    return true;
}

bool watchdog_start(struct watchdog *watchdog, time_us limit, const char *plugin,
                    struct error *error)
{
    *watchdog = (struct watchdog){.limit = limit, .tick_limit = (limit + TICK - 1) / TICK};
    if (plugin) {
        snprintf(watchdog->plugin, sizeof watchdog->plugin, "%s", plugin);
        crashes_catch(describe_crash);
    }
    if (limit == 0) {
        running = watchdog;
        return true;
    }
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = TICK_SIGNAL};
    if (timer_create(CLOCK_MONOTONIC, &event, &watchdog->ticker) != 0)
        return fail(error, "cannot start the watchdog: %s; --watchdog 0 does without it",
                    strerror(errno));
    running = watchdog;
    sigaction(TICK_SIGNAL, &(struct sigaction){.sa_handler = on_tick, .sa_flags = SA_RESTART},
              NULL);
    sigset_t tick_signal;
    sigemptyset(&tick_signal);
    sigaddset(&tick_signal, TICK_SIGNAL);
    sigprocmask(SIG_UNBLOCK, &tick_signal, NULL);
    struct timespec tick = {.tv_nsec = TICK * 1000};
    timer_settime(watchdog->ticker, 0, &(struct itimerspec){tick, tick}, NULL);
    return true;
}

void watchdog_stop(struct watchdog *watchdog)
{
    if (running != watchdog)
        return;
    if (watchdog->limit > 0)
        timer_delete(watchdog->ticker);
    running = NULL;
}
