/* Makes the system fail under a program that is started with this in LD_PRELOAD.
 *
 * $UNRELIABLE is a fault and a number:
 *
 *   drop N, double N, reorder N   N % of the datagrams that are sent
 *   garble N                      N % of them follow a truncated and an oversized copy
 *   buffer N                      a receive buffer is given N bytes, whatever was asked
 *   full N                        the disk is full from the Nth write on
 *   count 1                       nothing fails, but every write counts as struck
 *   lock N                        from the Nth on, locks are another's, and waits take no time
 *   start N, send N, write N,     the broker stops itself before it starts its Nth node, sends its
 *   end N                         Nth datagram, writes for the Nth time, or ends its Nth node
 *
 * Each fault that strikes adds a letter to the file "struck", so that a test can tell that it did:
 * `n` for a node's datagram, and otherwise `b`.
 */
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { OVERSIZE = 9000 };

struct datagram {
    int socket;
    char data[OVERSIZE];
    size_t size;
    struct sockaddr_in to; /* no family on a connected socket */
};

/* The number that goes with the fault, or 0 if it is not the one chosen. */
static long number_of(const char *fault)
{
    const char *chosen = getenv("UNRELIABLE");
    size_t length = strlen(fault);
    return chosen && strncmp(chosen, fault, length) == 0 ? strtol(chosen + length, NULL, 10) : 0;
}

static bool strike(const char *letter)
{
    int file = open("struck", O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    if (file < 0 || write(file, letter, 1) != 1)
        abort();
    close(file);
    return true;
}

static bool has_come(const char *fault)
{
    static long count;
    return number_of(fault) && ++count >= number_of(fault);
}

static void stop_at(const char *moment)
{
    static bool stopped;
    if (!stopped && has_come(moment)) {
        stopped = strike("b");
        raise(SIGSTOP);
    }
}

static bool befalls(const char *fault, const struct datagram *datagram)
{
    static unsigned state;
    state = state ? state : (unsigned)getpid();
    return rand_r(&state) % 100 < number_of(fault) && strike(datagram->to.sin_family ? "b" : "n");
}

static void transmit(const struct datagram *datagram, size_t size)
{
    bool addressed = datagram->to.sin_family;
    syscall(SYS_sendto, datagram->socket, datagram->data, size, MSG_DONTWAIT,
            addressed ? &datagram->to : NULL, addressed ? sizeof datagram->to : 0);
}

static ssize_t tamper(int socket, const void *data, size_t size, struct sockaddr_in to)
{
    static struct datagram held;
    struct datagram datagram = {socket, .size = size, .to = to};
    memcpy(datagram.data, data, size);
    if (!held.size && befalls("reorder", &datagram)) {
        held = datagram;
        return (ssize_t)size;
    }
    if (befalls("garble", &datagram)) {
        transmit(&datagram, (size_t)random() % size);
        transmit(&datagram, random() % 2 ? OVERSIZE : size + 1);
    }
    if (befalls("double", &datagram))
        transmit(&datagram, size);
    if (!befalls("drop", &datagram))
        transmit(&datagram, size);
    if (held.size)
        transmit(&held, held.size);
    held.size = 0;
    return (ssize_t)size;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved */

ssize_t send(int socket, const void *data, size_t size, int flags)
{
    int type = 0;
    getsockopt(socket, SOL_SOCKET, SO_TYPE, &type, &(socklen_t){sizeof type});
    return type == SOCK_DGRAM ? tamper(socket, data, size, (struct sockaddr_in){0})
                              : syscall(SYS_sendto, socket, data, size, flags, NULL, 0);
}

ssize_t sendto(int socket, const void *data, size_t size, int flags, __CONST_SOCKADDR_ARG to,
               socklen_t to_size)
{
    if (to_size != sizeof(struct sockaddr_in))
        return syscall(SYS_sendto, socket, data, size, flags, to.__sockaddr__, to_size);
    stop_at("send");
    return tamper(socket, data, size, *to.__sockaddr_in__);
}

int setsockopt(int socket, int level, int name, const void *value, socklen_t size)
{
    int room = (int)number_of("buffer");
    if (room && level == SOL_SOCKET && name == SO_RCVBUF && strike("b"))
        value = &room;
    return (int)syscall(SYS_setsockopt, socket, level, name, value, size);
}

int connect(int socket, __CONST_SOCKADDR_ARG to, socklen_t size)
{
    stop_at("start");
    return (int)syscall(SYS_connect, socket, to.__sockaddr__, size);
}

int kill(pid_t pid, int signal)
{
    stop_at("end");
    return (int)syscall(SYS_kill, pid, signal);
}

ssize_t pwrite64(int file, const void *data, size_t size, off64_t offset)
{
    stop_at("write");
    if (has_come("count"))
        strike("b");
    if (has_come("full") && strike("b")) {
        errno = ENOSPC;
        return -1;
    }
    return syscall(SYS_pwrite64, file, data, size, offset);
}

int fcntl64(int file, int command, ...)
{
    va_list arguments;
    va_start(arguments, command);
    struct flock *lock = va_arg(arguments, struct flock *);
    va_end(arguments);
    if (command == F_SETLK && lock->l_type == F_WRLCK && has_come("lock") && strike("b")) {
        errno = EAGAIN;
        return -1;
    }
    return (int)syscall(SYS_fcntl, file, command, lock);
}

int usleep(useconds_t microseconds)
{
    struct timespec time = {microseconds / 1000000, microseconds % 1000000 * 1000L};
    return number_of("lock") ? 0 : nanosleep(&time, NULL);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
