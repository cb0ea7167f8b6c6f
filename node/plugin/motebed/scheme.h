/* All that a storage scheme outside motebed's tree needs.
 *
 * Define `const struct motebed_scheme motebed_scheme`, build a shared object with the flags of
 * `pkg-config --cflags motebed`, and name it as `storage.plugin` in a scenario.
 *
 * The inline engine runs every node in one process, so keep all state in motebed_state, and take
 * time and randomness only from here. Then both engines give the same results.
 */
#ifndef MOTEBED_SCHEME_H
#define MOTEBED_SCHEME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MOTEBED_SCHEME_VERSION 1

#define MOTEBED_SECOND INT64_C(1000000) /* times are virtual microseconds */
#define MOTEBED_BROADCAST 0xffff
#define MOTEBED_NEAREST 0xfffe
#define MOTEBED_TIMERS 8
#define MOTEBED_DATA_LIMIT 1024

struct motebed_node;

/* A reading, or a fragment of one. Pass on those that you are given, unchanged. One that a callback
 * gets lasts until it returns; one from memory lasts until memory next changes. */
struct motebed_item {
    int64_t id, created_us;
    uint32_t key;
    uint16_t source, reading_size;
    int app;      /* its place in the scenario's `apps` */
    int fragment; /* -1 for a whole reading */
    const uint8_t *data;
    size_t size;
};

struct motebed_place {
    double x, y; /* metres */
    uint16_t id;
};

struct motebed_message {
    uint8_t type;                    /* yours */
    const struct motebed_item *item; /* optional */
    const void *data;                /* optional, up to MOTEBED_DATA_LIMIT bytes */
    size_t size;

    /* Filled in on arrival. A flood counts no hops. */
    uint16_t origin;
    unsigned hops;
};

enum motebed_setting_type {
    MOTEBED_WHOLE,
    MOTEBED_NUMBER,
    MOTEBED_TIME,
    MOTEBED_FLAG,
    MOTEBED_TEXT
};

/* A key under `storage`, which is checked, set and swept like any other. */
struct motebed_setting {
    const char *name;
    enum motebed_setting_type type;
    const char *fallback; /* as a user would write it; NULL makes the key required */
    double min, max;      /* in seconds for a time; a `max` of 0 sets no limit */
};

struct motebed_scheme {
    int version;                            /* MOTEBED_SCHEME_VERSION */
    const char *name;                       /* for `storage.scheme` */
    const struct motebed_setting *settings; /* optional; ended by {0} */
    size_t state_size;
    bool routes;       /* it calls motebed_route or motebed_neighbours, so nodes send beacons */
    bool takes_coding; /* with `storage.coding`, motebed_store keeps a fragment */

    /* Only `sensed` is required. */
    void (*start)(struct motebed_node *node);
    void (*sensed)(struct motebed_node *node, const struct motebed_item *item);
    void (*received)(struct motebed_node *node, const struct motebed_message *message);
    void (*failed)(struct motebed_node *node, uint16_t neighbour,
                   const struct motebed_message *message);
    void (*timer)(struct motebed_node *node, int number);
};

/* The node, and what it knows. Its state starts as zeros. */
void *motebed_state(struct motebed_node *node);
struct motebed_place motebed_self(const struct motebed_node *node);
void motebed_field(const struct motebed_node *node, double *x, double *y, double *width,
                   double *height);
int64_t motebed_now(const struct motebed_node *node);
double motebed_random(struct motebed_node *node); /* from 0 up to, but not, 1 */

/* A time comes in microseconds, and a flag as 0 or 1. */
double motebed_setting(const struct motebed_node *node, const char *name);
const char *motebed_setting_text(const struct motebed_node *node, const char *name);

/* Timers are numbered from 0. Starting a running one moves it. */
void motebed_start_timer(struct motebed_node *node, int number, int64_t delay_us);
void motebed_stop_timer(struct motebed_node *node, int number);

/* To a neighbour, with retries and then `failed`; or once, to MOTEBED_BROADCAST. */
void motebed_send(struct motebed_node *node, uint16_t to, const struct motebed_message *message);

/* Across the field, to the node at that place, or with MOTEBED_NEAREST as its id to the one nearest
 * to it. If that is this node, `received` may run before this returns. */
void motebed_route(struct motebed_node *node, struct motebed_place to,
                   const struct motebed_message *message);

/* To every other node. */
void motebed_flood(struct motebed_node *node, const struct motebed_message *message);

/* Fills in up to `room` of them, and returns how many there are. */
size_t motebed_neighbours(struct motebed_node *node, struct motebed_place *places, size_t room);

/* False if memory is full or has the item. `ordinal` is 1 for an item's first holder. Queries and
 * mules find what is stored without the scheme's help. */
bool motebed_store(struct motebed_node *node, const struct motebed_item *item, unsigned ordinal,
                   unsigned hops);
void motebed_release(struct motebed_node *node, int64_t id, const char *cause);
size_t
motebed_free(const struct motebed_node *node); /* in items or bytes, as the scenario counts */

/* Both fill in `item` and return true if there is one. Items come oldest first; start with an
 * `after` of 0. */
bool motebed_find(const struct motebed_node *node, int64_t id, struct motebed_item *item);
bool motebed_next(const struct motebed_node *node, int64_t after, struct motebed_item *item);

/* A metric of your own, summed over the nodes; a row of `observations`; a line on standard error.
 */
void motebed_count(struct motebed_node *node, const char *metric, int64_t amount);
void motebed_observe(struct motebed_node *node, const char *name, int64_t subject, double value);
void motebed_log(const struct motebed_node *node, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
