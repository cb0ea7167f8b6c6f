/* The interface for writing a storage scheme, as a plugin or inside motebed's source tree.
 *
 * Define `const struct motebed_scheme motebed_scheme`, build a shared object with the flags of
 * `pkg-config --cflags motebed`, and name it as `storage.plugin` in a scenario. `motebed new`
 * writes one to start from, and `motebed try` tests it.
 *
 * The inline engine runs every node in one process, so keep all state in motebed_state, and take
 * time and randomness only from this header. Then both engines give the same results.
 *
 * For the same results on every machine, avoid log, exp, pow, sin, cos, hypot and their kin, whose
 * last bit varies; sqrt, floor, round and fmod are safe. Also avoid qsort with ties, and two calls
 * of motebed_random in one expression. The manual's page on plugins has the whole list.
 *
 * A call that breaks a rule of this header does nothing. The run then ends with a message that
 * names the node, the time and what to change.
 */
#ifndef MOTEBED_SCHEME_H
#define MOTEBED_SCHEME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MOTEBED_SCHEME_VERSION 2 /* plugins that were built for version 1 load too */

#define MOTEBED_SECOND INT64_C(1000000) /* times are virtual microseconds */
#define MOTEBED_BROADCAST 0xffff
#define MOTEBED_NEAREST 0xfffe
#define MOTEBED_NOBODY 0xfffe
#define MOTEBED_ANY (-1)
#define MOTEBED_CODEWORD 255
#define MOTEBED_TIMERS 8
#define MOTEBED_DATA_LIMIT 1024

#define MOTEBED_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))

struct motebed_node;
struct motebed_scenario;

/* ---- Values ---------------------------------------------------------------------------------- */

/* A reading, a fragment of one, or a codeword. Pass on the items that you are given without
 * changing them. An item passed to a hook is valid until the hook returns. An item taken from
 * memory is valid until the memory next changes. To keep one longer, copy it and its data. */
struct motebed_item {
    int64_t id, created_us;
    uint32_t key;
    uint16_t source, reading_size;
    int app;      /* its index in the scenario's `apps` */
    int fragment; /* -1 for a whole reading, or MOTEBED_CODEWORD */
    const uint8_t *data;
    size_t size;
    double value; /* the number that was sensed, or NaN */
    double x, y;  /* where it was sensed. They are NaN unless some query selects by `region`. */
};

struct motebed_place {
    double x, y; /* metres */
    uint16_t id;
};

/* A request for one application's readings. It may be copied and kept, but not changed. */
struct motebed_query {
    int64_t request; /* its row in the table `requests` */
    struct motebed_place asker;
    int app;
    int64_t key;                /* or MOTEBED_ANY */
    int64_t since_us, until_us; /* sensed at or after the first, and before the second */
    double least, most;         /* the values, ends included; infinite if any will do */
    unsigned round;             /* how often it has been asked before */
    size_t encoded_size;
    uint8_t encoded[448]; /* as it goes on the air */
};

/* The results count frames by their purpose. By default a message with a query is for retrieving,
 * one with an item for storing, and any other for upkeep. */
enum motebed_purpose { MOTEBED_BY_CONTENTS, MOTEBED_UPKEEP, MOTEBED_STORING, MOTEBED_RETRIEVING };

struct motebed_message {
    uint8_t type;                    /* for the scheme's own use */
    const struct motebed_item *item; /* optional */
    const void *data;                /* optional, up to MOTEBED_DATA_LIMIT bytes */
    size_t size;

    /* These are filled in on arrival. Each call that sends a message begins them afresh. Hops are
     * not counted for a flooded message. */
    uint16_t origin;
    unsigned hops;
    struct motebed_place target; /* where it was routed or sent to; NaN for what is not known */
    uint16_t previous;           /* the neighbour that it has just come from, or MOTEBED_NOBODY */
    double rssi_dbm;             /* of that hop. It is NaN unless the radio has path loss. */

    const struct motebed_query *query; /* optional */
    enum motebed_purpose purpose;
    bool mark; /* one more bit for the scheme's own use */

    /* A quiet broadcast wakes no node, which makes a run much faster. Its `received` runs just
     * before the node's next hook, with the clock showing when it came. It may change the node's
     * state, but may not send, store, record or set a timer. */
    bool quiet;
};

/* ---- The scheme ------------------------------------------------------------------------------ */

enum motebed_setting_type {
    MOTEBED_WHOLE,
    MOTEBED_NUMBER,
    MOTEBED_TIME,
    MOTEBED_FLAG,
    MOTEBED_TEXT
};

/* A scenario key of the scheme's own, under `storage`. It is checked, set and swept like a built-in
 * key. */
struct motebed_setting {
    const char *name;
    enum motebed_setting_type type;
    const char *fallback; /* the default, as in a scenario; NULL makes the key required */
    double min, max;      /* in seconds for a time; a `max` of 0 sets no limit */
    const char *help;     /* optional */
    const char *choices;  /* optional, for a text: the words that it may be, between spaces */
};

enum motebed_trait {
    MOTEBED_CODEWORDS = 1 << 1, /* it stores them. Every node is told which nodes sense. */
    MOTEBED_ROOT = 1 << 2,      /* every node is told the id of the node `network.root` */
    MOTEBED_SINK = 1 << 3,      /* and its position. That node's memory has no limit. */
    MOTEBED_ENERGY = 1 << 9,    /* it calls motebed_energy */

    /* For a built-in scheme, these choose the models and figures that suit its runs. */
    MOTEBED_POOLS_MEMORY = 1 << 6,   /* each reading gets its replicas while there is free memory */
    MOTEBED_EVEN_TURNOVER = 1 << 7,  /* full memories overwrite readings in the order of age */
    MOTEBED_PERMANENT_HOMES = 1 << 8 /* a key's readings always go to the same few nodes */
};

/* The field as an oracle sees it. motebed_look shows each of its nodes. */
struct motebed_world {
    void *state; /* `state_size` bytes of the oracle's own, which start as zeros */
    size_t nodes;
    int64_t now_us;
};

/* Only `version`, `name` and `sensed` are required. */
struct motebed_scheme {
    int version;                            /* MOTEBED_SCHEME_VERSION */
    const char *name;                       /* for `storage.scheme` */
    const struct motebed_setting *settings; /* ended by {0} */
    size_t state_size;
    /* Set this if the scheme calls a function that is marked "Routes". Nodes then send beacons. */
    bool routes;
    /* Set this to accept `storage.coding`, with which motebed_store keeps only a fragment. */
    bool takes_coding;

    void (*start)(struct motebed_node *node);
    void (*sensed)(struct motebed_node *node, const struct motebed_item *item);
    void (*received)(struct motebed_node *node, const struct motebed_message *message);
    /* A neighbour has not acknowledged motebed_send, after all its retries. */
    void (*failed)(struct motebed_node *node, uint16_t neighbour,
                   const struct motebed_message *message);
    void (*timer)(struct motebed_node *node, int number);

    const char *help;
    unsigned traits; /* a set of enum motebed_trait */

    /* A neighbour has acknowledged motebed_send. */
    void (*sent)(struct motebed_node *node, uint16_t neighbour,
                 const struct motebed_message *message);
    /* This node is about to forward a routed message, its own included, or is on the face that a
     * message traverses. Return false to end the message here. */
    bool (*passing)(struct motebed_node *node, const struct motebed_message *message);
    /* This node has heard a message of one frame that was sent or routed to another node, whose id
     * is in `target`. Each retry is heard again. A radio that sleeps hears few. */
    void (*overheard)(struct motebed_node *node, const struct motebed_message *message);

    /* See motebed_request. `reply` is NULL if none came. */
    void (*requested)(struct motebed_node *node, const struct motebed_message *request);
    void (*replied)(struct motebed_node *node, const struct motebed_message *request,
                    const struct motebed_message *reply);

    /* This node asks for readings, as the scenario's `collect` says. Send the query towards them,
     * or return false to have it flooded, as it is without this hook. It is asked again until no
     * reply is missing and a round brings no new holder. If no node replies at all, it is
     * flooded. */
    bool (*asked)(struct motebed_node *node, const struct motebed_query *query);

    /* The run is over. A node that is alive may now count and observe, but not send or store. */
    void (*finish)(struct motebed_node *node);

    /* It runs once, before any node starts, and may call motebed_refuse. */
    void (*check)(struct motebed_scenario *scenario);

    /* Declares that the scheme uses knowledge which a real sensor would lack, and says what that
     * is, as in "where every node is". motebed_roster and motebed_consult need it. */
    const char *knows;
    /* `oracle` runs in the broker, and gets the message that a node consults it with, less its item
     * and query. A microsecond later, `answered` gets that whole message back, and the answer. */
    int64_t (*oracle)(struct motebed_world *world, const struct motebed_message *question);
    void (*answered)(struct motebed_node *node, const struct motebed_message *message,
                     int64_t answer);
};

/* ---- What a node knows ----------------------------------------------------------------------- */

/* Returns the node's `state_size` bytes, which are zeros at each start. */
void *motebed_state(struct motebed_node *node);

/* Like realloc, for more state. A size of 0 frees the block, and so does the node's death. */
void *motebed_allocate(struct motebed_node *node, void *block, size_t size);

struct motebed_facts {
    const char *class_name; /* "" if the node is in no class */
    unsigned restarts;      /* 0 in its first life */
    size_t capacity;        /* of its memory, in items or bytes, as the scenario counts */
    int apps;               /* how many applications there are */
    size_t reading_size;    /* the largest that any of them takes, in bytes */
    double range;           /* within which its links are good; 0 if that is not known */
    int64_t hop_us;         /* a generous time for one hop on this MAC. Scale your waits by it. */
    int64_t ready_us;       /* from when it knows its neighbours, and hears broadcasts */
    struct motebed_place root; /* see MOTEBED_ROOT; otherwise its id is MOTEBED_NOBODY */
    size_t nodes;              /* in the field, if the scheme `knows`; otherwise 0 */
};

const struct motebed_facts *motebed_facts(const struct motebed_node *node);
struct motebed_place motebed_self(const struct motebed_node *node);
void motebed_field(const struct motebed_node *node, double *x, double *y, double *width,
                   double *height);
int64_t motebed_now(const struct motebed_node *node);

/* The joules left in its battery, as measured once a second; infinite if it has none. */
double motebed_energy(const struct motebed_node *node);

/* Both are uniform in [0, 1). A hash is the same on every node, and differs with the run's seed.
 * Each `draw` gives another number for the same key. `app` may be MOTEBED_ANY. */
double motebed_random(struct motebed_node *node);
double motebed_hash(const struct motebed_node *node, int app, int64_t key, unsigned draw);

/* These return one of the scheme's settings. A time is in microseconds, and a flag is 0 or 1. */
double motebed_setting(const struct motebed_node *node, const char *name);
const char *motebed_setting_text(const struct motebed_node *node, const char *name);

/* Timers are numbered from 0 to MOTEBED_TIMERS - 1. Starting a running timer reschedules it. */
void motebed_start_timer(struct motebed_node *node, int number, int64_t delay_us);
void motebed_stop_timer(struct motebed_node *node, int number);

/* ---- Neighbours ------------------------------------------------------------------------------ */

/* Routes. Writes up to `room` neighbours to `places`, and returns how many there are. One to which
 * a send has failed is left out until it is heard again. */
size_t motebed_neighbours(struct motebed_node *node, struct motebed_place *places, size_t room);

/* Routes. For the node that is nearest to a position now: whether it has been so ever since this
 * time, as far as it can tell. */
bool motebed_was_nearest(struct motebed_node *node, struct motebed_place to, int64_t since_us);

struct motebed_link {
    int64_t heard_us; /* when the neighbour was last heard, or -1 */
    double rssi_dbm;  /* the recent mean, or NaN */
    double quality;   /* the share of recent transmissions to it that were acknowledged, or NaN */
};

struct motebed_link motebed_link(const struct motebed_node *node, uint16_t neighbour);

/* ---- Messages -------------------------------------------------------------------------------- */

/* Sends to a neighbour with retries, and then calls `sent` or `failed`. A message to
 * MOTEBED_BROADCAST is sent once. One that finds the node's queue full is counted in the metric
 * net.overflow, and dropped. */
void motebed_send(struct motebed_node *node, uint16_t to, const struct motebed_message *message);

/* Routes. Takes a message over several hops to the node at that place. If the place's id is
 * MOTEBED_NEAREST, it goes to the node nearest to the position. `passing`, or `received` if this
 * node is the destination, may run before this returns. */
void motebed_route(struct motebed_node *node, struct motebed_place to,
                   const struct motebed_message *message);

/* Routes. Takes a message once around the face of the planar graph that lies towards this place;
 * from the nearest node, that face encloses it. `passing` runs once at each node, beginning with
 * this one, and `received` where the message ends. */
void motebed_traverse(struct motebed_node *node, struct motebed_place around,
                      const struct motebed_message *message);

/* Only in `passing`: the message goes on with the contents of this one. */
void motebed_rewrite(struct motebed_node *node, const struct motebed_message *message);

/* These flood a message to every other node, or (Routes) to those within a disk. */
void motebed_flood(struct motebed_node *node, const struct motebed_message *message);
void motebed_flood_within(struct motebed_node *node, struct motebed_place centre, double radius,
                          const struct motebed_message *message);

/* Routes. Like motebed_route, but repeats the message until it is answered, up to four times, so
 * `requested` may run twice for it. That hook may call motebed_reply; otherwise the reply is empty.
 * `replied` runs exactly once. No node sees either message in `passing` or `overheard`. */
void motebed_request(struct motebed_node *node, struct motebed_place to,
                     const struct motebed_message *message);
void motebed_reply(struct motebed_node *node, const struct motebed_message *message);

/* Hands a copy of the message to this node's own `received`, after a delay. */
void motebed_defer(struct motebed_node *node, int64_t delay_us,
                   const struct motebed_message *message);

/* ---- Memory ---------------------------------------------------------------------------------- */

/* Stores an item. Returns false if the memory is full or already has it. `ordinal` is 1 for an
 * item's first holder. Mules and flooded queries find what is stored without the scheme's help. */
bool motebed_store(struct motebed_node *node, const struct motebed_item *item, unsigned ordinal,
                   unsigned hops);
void motebed_release(struct motebed_node *node, int64_t id, const char *cause);

/* The free space, in the unit of `capacity`. */
size_t motebed_free(const struct motebed_node *node);

/* These look up a stored item. They fill in `item` (optional) and return true if there is one.
 * motebed_next goes through the items oldest first; start with an `after` of 0. */
bool motebed_find(const struct motebed_node *node, int64_t id, struct motebed_item *item);
bool motebed_next(const struct motebed_node *node, int64_t after, struct motebed_item *item);

/* Says why this node gives up a reading. If no node ever stores it, that is its drop_reason. */
void motebed_drop(struct motebed_node *node, const struct motebed_item *item, const char *reason);

/* ---- Queries --------------------------------------------------------------------------------- */

/* Sends the matching items in this node's memory to the asker, and returns whether there were any.
 * Replies are routed if the scheme `routes`, and otherwise go back the way the query came. If you
 * send `onward` (optional) to further holders, they leave out most of what has been sent. */
bool motebed_answer(struct motebed_node *node, const struct motebed_query *query,
                    struct motebed_query *onward);

/* Tells the asker that its query has got where it should, whether or not anything was there. If
 * the readings may lie elsewhere, set `in_doubt`, and the asker falls back on a flood. */
void motebed_close(struct motebed_node *node, const struct motebed_query *query, bool in_doubt);

/* For a scheme that carries replies itself. The asker delivers each item that reaches it, and
 * fragments and codewords are decoded there. With a NULL query, any node delivers unasked. */
bool motebed_matches(const struct motebed_node *node, const struct motebed_query *query,
                     const struct motebed_item *item);
void motebed_deliver(struct motebed_node *node, const struct motebed_query *query,
                     const struct motebed_item *item);

/* ---- Linear codewords, with MOTEBED_CODEWORDS ------------------------------------------------ */

/* A codeword is a sum of multiples of readings, from one application and one *generation*. A
 * generation is named by a time that has come, which is the codeword's `created_us`. It has at most
 * one reading from each source, and a reading is in at most one generation.
 *
 * motebed_encode returns the codeword of just this reading. motebed_mix returns a + factor × b in
 * GF(2^8), which is their XOR if the factor is 1; `a` may be NULL. With a setting `bits` of 16, the
 * field is GF(2^16). Both results are valid until the hook returns. */
struct motebed_item motebed_encode(struct motebed_node *node, const struct motebed_item *reading,
                                   int64_t generation_us);
struct motebed_item motebed_mix(struct motebed_node *node, const struct motebed_item *a,
                                const struct motebed_item *b, unsigned factor);

/* Stores a codeword in place of the item `old`, which may be 0. Returns the id that it is stored
 * under; or 0 if it does not fit, and `old` stays. */
int64_t motebed_replace(struct motebed_node *node, int64_t old,
                        const struct motebed_item *codeword);

/* How many readings a codeword has; the factor of a source's reading in it; and how many sources
 * an application has. */
size_t motebed_degree(const struct motebed_node *node, const struct motebed_item *codeword);
unsigned motebed_coefficient(const struct motebed_node *node, const struct motebed_item *codeword,
                             uint16_t source);
size_t motebed_sources(const struct motebed_node *node, int app);

/* ---- Oracles --------------------------------------------------------------------------------- */

/* A node as it was deployed, by its index from 0 in the order of ids. */
struct motebed_place motebed_roster(const struct motebed_node *node, size_t index);
void motebed_consult(struct motebed_node *node, const struct motebed_message *message);

struct motebed_sight {
    struct motebed_place place; /* as deployed */
    bool alive;
    size_t room, held; /* the copies that it can hold, and holds. A sink has no room. */
};

struct motebed_sight motebed_look(struct motebed_world *world, size_t index);

/* ---- Checking a scenario --------------------------------------------------------------------- */

/* These read any key, such as "radio.range" or "apps.0.size", and give NaN or NULL if it is not
 * set. The number of a list is its length. motebed_refuse points to that key's line. */
double motebed_scenario_number(struct motebed_scenario *scenario, const char *key);
const char *motebed_scenario_text(struct motebed_scenario *scenario, const char *key);
void motebed_refuse(struct motebed_scenario *scenario, const char *key, const char *format, ...)
    MOTEBED_PRINTF(3);

/* ---- Results --------------------------------------------------------------------------------- */

/* motebed_count adds to a metric of your own, which is summed over the nodes. motebed_observe adds
 * a row to the table `observations`. Begin their names with the scheme's, as in "mine.retries". */
void motebed_count(struct motebed_node *node, const char *metric, int64_t amount);
void motebed_observe(struct motebed_node *node, const char *name, int64_t subject, double value);

/* Both print a line on standard error, with the node and the time. motebed_fail ends the run. */
void motebed_log(const struct motebed_node *node, const char *format, ...) MOTEBED_PRINTF(2);
void motebed_fail(const struct motebed_node *node, const char *format, ...) MOTEBED_PRINTF(2);

#endif
