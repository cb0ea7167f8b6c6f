/* Runs motebed on a system that fails: tests/preload/unreliable.c lists the faults. */
#pragma once

#include "tests/support/program.h"

/* Writes "s.yaml", and returns the database of an undisturbed run of it. */
const char *run_undisturbed(const char *scenario);

/* Starts `motebed run s.yaml` with a fault such as "drop 5", and these flags. */
struct job job_start_unreliable(const char *fault, const char *const flags[]);
#define start_unreliable(fault, ...) job_start_unreliable(fault, WORDS(__VA_ARGS__))

/* A letter for each fault that has struck since the last call. */
const char *faults_struck(void);

/* Every survivor has shown that it holds what the ledger says. */
void expect_all_audited(const char *database);

/* Waits until the job has stopped. False if it has ended instead; job_wait is still to be called.
 */
bool await_stop(struct job job);

/* Gives the number of the job's children. While it is stopped, their pids stay theirs. */
size_t children_of(struct job job, pid_t **children);
