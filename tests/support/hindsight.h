/* What a finished run's memories held at any moment, and which readings that gave, by brute force.
 *
 * This follows "What recoverable means" in docs/results.md, and shares no code with the analysis or
 * the decoders. It borrows only the encoders, which define the right bytes. It is for small fields
 * whose sensors stand still.
 */
#pragma once

#include "lib/base/map.h"
#include "tests/support/program.h"

/* Bit i stands for the node with the id i. */
typedef uint64_t node_set;
#define EVERY_NODE UINT64_MAX
#define ONLY_NODE(id) ((node_set)1 << (id))

/* A time, and a step within that instant. The faults come first, by their ids. Then nodes
 * start, then they store, and last they release. */
typedef int64_t moment;
enum { BEFORE_FAULTS = 0, AFTER_FAULTS = 1021, AFTER_STORES = 1022, AFTER_NODES = 1023 };
#define MOMENT(us, step) ((moment)(us)*1024 + (step))
#define MOMENT_US(when) ((when) / 1024)
#define MOMENT_STEP(when) ((when) % 1024)
#define MOMENT_NEVER INT64_MAX

enum { HINDSIGHT_NODES = 64 };

/* A stretch of time in which a copy, a fragment or a codeword kept the same bytes. */
struct holding {
    int node;
    moment from, until;
    const char *cause; /* of its end */
    bool is_right, is_collected;
    int fragment; /* -1 for a whole copy */
    uint32_t checksum;
    uint16_t *coefficients;
};

struct holdings {
    struct holding *at;
    size_t count;
};

struct past_generation {
    const char *app;
    time_us start_us;
    int width;
    struct holdings codewords;
    struct past_reading **readings;
    size_t reading_count;
    struct map answers; /* the places that each lookup has given */
};

struct past_reading {
    int64_t id, key;
    const char *app;
    int source, needed;
    time_us created_us;
    struct bytes data;
    double value; /* or NaN */
    struct holdings copies;
    struct past_generation *generation; /* or NULL */
    int place;
    bool was_coded_wrong; /* its copy was damaged before it entered its generation */
    struct bytes symbol;  /* what entered */
};

/* A stretch of time for which these nodes were down, or were jammed. */
struct spell {
    node_set nodes;
    moment from, until;
};

struct spells {
    struct spell *at;
    size_t count;
};

/* The nodes that are in one of the spells just after this moment. */
node_set nodes_in_spells(const struct spells *spells, moment when);

struct hindsight {
    const char *database;
    time_us end_us;
    moment end;
    int bits;
    node_set nodes, mules, hears[HINDSIGHT_NODES];
    moment died[HINDSIGHT_NODES];
    double x[HINDSIGHT_NODES], y[HINDSIGHT_NODES];
    struct spells outages, jams;
    struct past_reading *readings;
    size_t reading_count;
    struct past_generation **generations;
    size_t generation_count;
};

struct hindsight *hindsight_read(const char *database);

/* Where to look for a reading: in every memory just after a moment, but for these exceptions. */
struct lookup {
    moment when;
    node_set without;           /* these nodes */
    node_set without_collected; /* what these nodes have collected */
    bool with_air;              /* codewords count while they are on their way to a memory, too */
};

bool hindsight_gives(const struct hindsight *run, const struct past_reading *reading,
                     struct lookup lookup);
#define GIVES(run, reading, ...) hindsight_gives(run, reading, (struct lookup){__VA_ARGS__})

/* Whether the right fragment numbers outnumber the wrong ones by `needed`. */
bool fragments_suffice(const struct holdings *fragments, int needed, struct lookup lookup);

/* The nodes that are neither dead nor down. */
node_set hindsight_running(const struct hindsight *run, moment when);

/* The connected part of a running sensor. */
node_set hindsight_part(const struct hindsight *run, int node, moment when);

/* In GF(2^bits). */
uint16_t hindsight_multiply(int bits, uint16_t a, uint16_t b);
