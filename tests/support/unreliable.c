#include "tests/support/unreliable.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

const char *run_undisturbed(const char *scenario)
{
    write_file("s.yaml", scenario);
    succeeded(motebed("run", "s.yaml", "-o", "undisturbed.db", "--engine=inline"));
    return "undisturbed.db";
}

struct job job_start_unreliable(const char *fault, const char *const flags[])
{
    const char *words[32] = {"env",
                             text("LD_PRELOAD=%s/tests/unreliable.so", build_root),
                             "ASAN_OPTIONS=verify_asan_link_order=0",
                             text("UNRELIABLE=%s", fault),
                             motebed_path(),
                             "run",
                             "s.yaml"};
    for (size_t i = 0; flags[i]; i++)
        words[7 + i] = flags[i];
    return job_start(words);
}

const char *faults_struck(void)
{
    const char *letters = file_exists("struck") ? read_file("struck") : "";
    unlink("struck");
    return letters;
}

void expect_all_audited(const char *database)
{
    expect_equal(
        sql_number(database, "SELECT total(value) FROM metrics WHERE name = 'nodes.audited'"),
        metric(database, "nodes.alive"));
    expect_equal(
        sql_number(database,
                   "SELECT total(value) FROM metrics WHERE name = 'nodes.audited_restarts'"),
        sql_number(database, "SELECT total(value) FROM metrics WHERE name = 'nodes.restarts'"));
}

bool await_stop(struct job job)
{
    siginfo_t change;
    expect(waitid(P_PID, job.pid, &change, WSTOPPED | WEXITED | WNOWAIT) == 0);
    return change.si_code == CLD_STOPPED;
}

static pid_t parent_of(pid_t pid)
{
    FILE *file = fopen(text("/proc/%d/stat", pid), "r");
    if (!file)
        return 0;
    char line[512];
    bool read = fgets(line, sizeof line, file) && strrchr(line, ')');
    fclose(file);
    return read ? (pid_t)strtol(strrchr(line, ')') + strlen(") S "), NULL, 10) : 0;
}

size_t children_of(struct job job, pid_t **children)
{
    size_t count = 0;
    *children = NULL;
    DIR *processes = opendir("/proc");
    expect(processes);
    for (const struct dirent *entry; (entry = readdir(processes));) {
        pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
        if (pid > 0 && parent_of(pid) == job.pid)
            APPEND(test_pool, *children, count, pid);
    }
    closedir(processes);
    return count;
}
