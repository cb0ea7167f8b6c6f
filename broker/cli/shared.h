/* Options and steps that several commands have in common. */
#pragma once

#include "broker/cli/command.h"
#include "broker/engine/run.h"

#define SET_FLAG                                                                                   \
    {                                                                                              \
        "set", "KEY=VALUE", "change a setting, such as radio.loss=0.1; may be repeated"            \
    }
#define SEED_FLAG                                                                                  \
    {                                                                                              \
        "seed", "N", "use this seed, and not the scenario's"                                       \
    }
#define RUN_FLAG                                                                                   \
    {                                                                                              \
        "run", "ID", "which run, when the database holds several"                                  \
    }
#define FORCE_FLAG                                                                                 \
    {                                                                                              \
        "force", NULL, "replace the output if it exists"                                           \
    }
#define WATCHDOG_FLAG                                                                              \
    {                                                                                              \
        "watchdog", "TIME", "how long a node may take to answer; 0 for ever (default 5s)"          \
    }
#define JOBS_FLAG                                                                                  \
    {                                                                                              \
        "jobs", "N", "how many runs at a time (default: one for each core)", 'j'                   \
    }
#define METRIC_FLAG                                                                                \
    {                                                                                              \
        "metric", "NAME", "a column of the closing table; may be repeated"                         \
    }

/* The first operand as a scenario, with what --set and --seed ask for. */
bool request_from_flags(const struct invocation *invocation, struct scenario_request *request,
                        struct error *error);

/* Makes the plan of that request, and prints its warnings. */
struct plan *plan_from_flags(const struct invocation *invocation, struct error *error);

/* Reads --engine, --eager, --speed, --watchdog, --core and --force into the options' defaults. */
bool run_options_from_flags(const struct invocation *invocation, struct run_options *options,
                            struct error *error);

/* The run that --run names, or the database's only one. */
bool run_id_from_flags(const struct invocation *invocation, struct database *database,
                       int64_t *run_id, struct error *error);

/* Prints a run's summary, as JSON if that is asked for, and returns it. */
const struct value *print_summary(struct invocation *invocation, struct database *database,
                                  int64_t run_id, struct error *error);

bool jobs_from_flags(const struct invocation *invocation, size_t *jobs, struct error *error);

/* Prints a sweep's means, of what --metric names, or else of `metrics`, which may be NULL. Fails
 * afterwards if one of its runs did. */
bool print_means(struct invocation *invocation, struct database *database,
                 const struct value *metrics, struct error *error);

/* Replaces the file whole, or leaves it as it was. */
bool save_file(struct pool *pool, const char *path, struct bytes contents, struct error *error);

/* The text as one word for a shell, for commands that we suggest or write. */
const char *shell_quote(struct pool *pool, const char *text);
