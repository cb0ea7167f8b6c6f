#include "lib/base/crashes.h"

#include "lib/base/ending.h"

#include <signal.h>

static const struct {
    int number;
    const char *name;
} crashes[] = {{SIGSEGV, "SIGSEGV"},
               {SIGBUS, "SIGBUS"},
               {SIGFPE, "SIGFPE"},
               {SIGILL, "SIGILL"},
               {SIGABRT, "SIGABRT"}};

static crash_describer *volatile describer;

/* The signal's own action has been restored by now. */
static void on_crash(int signal)
{
    char message[256];
    size_t index = 0;
    while (crashes[index].number != signal)
        index++;
    if (describer && describer(crashes[index].name, message, sizeof message))
        end_now(STATUS_FAILED, message);
    raise(signal);
}

/* The handler has a stack of its own, since the plugin may have used up the process's. */
void crashes_catch(crash_describer *describe)
{
    static char stack[1 << 16];
    describer = describe;
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    struct sigaction action = {.sa_handler = on_crash,
                               .sa_flags = (int)(SA_ONSTACK | SA_RESETHAND)};
    for (size_t i = 0; describe && i < COUNT_OF(crashes); i++)
        sigaction(crashes[i].number, &action, NULL);
}
