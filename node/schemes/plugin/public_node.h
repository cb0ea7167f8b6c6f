/* What lies behind the opaque node of the installed header, for the files of this folder. */
#pragma once

#include "lib/base/queue.h"
#include "node/collect/replies.h"
#include "node/schemes/plugin/adapter.h"

struct numbered_timer {
    struct timer timer;
    struct motebed_node *owner;
};

/* What the hook that is running may do. */
enum hook_kind { HOOK_ORDINARY, HOOK_QUIET, HOOK_FINAL };

/* The calls of hooks that are under way. Functions that take a const node note mistakes here. */
struct hook_stack {
    unsigned depth;
    enum hook_kind kind;
    time_us called_at;
    unsigned calls_at_once;
    const char *mistake; /* the first; no hook runs after it */
    bool is_reported;
    uint64_t vouched; /* the fingerprint of the item that the scheme was last given */
    void **scratch;   /* blocks to free when the outermost hook returns */
    size_t scratch_count;
};

struct motebed_node {
    struct node *node;
    const struct motebed_scheme *scheme;
    void *state;
    struct motebed_facts facts;
    struct hook_stack *hooks;
    struct random random;
    struct filter filters_in_use;
    struct numbered_timer timers[MOTEBED_TIMERS];

    struct outlet *outlets; /* by purpose; see ports.h. NULL if the scheme uses no radio. */
    struct packet *rewritten, *reply; /* set while `passing` or `requested` runs */
    struct reply_path reply_path;     /* set if the scheme has `asked` */
    struct way_back *way_back;        /* set if it also does not route */
    struct queue consultations;
};

/* The operations of `struct scheme`. */
void *public_node_start(struct node *node);
void public_node_sensed(void *state, const struct item *item);
bool public_node_ask(void *state, const struct query *query);
void public_node_finish(void *state);

/* Every call of a hook stands between these two. If the first returns false, skip both the hook and
 * the second. */
bool hook_enter(struct motebed_node *self, enum hook_kind kind);
void hook_leave(struct motebed_node *self);

/* Notes a mistake in a call of this public function, and evaluates to false. */
#define note_mistake(self, function, ...) (mistake_set(self, function, __VA_ARGS__), error_result())

void mistake_set(const struct motebed_node *self, const char *function, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Each returns whether the function may go on, and otherwise notes the mistake. */
bool may_record(const struct motebed_node *self, const char *function);
bool may_act(const struct motebed_node *self, const char *function);
bool has_routes(const struct motebed_node *self, const char *function);
bool is_sound_delay(const struct motebed_node *self, const char *function, int64_t delay_us);
bool is_sound_text(const struct motebed_node *self, const char *function, const char *text);

struct motebed_place place_to_public(const struct node *node, struct place place);
bool place_from_public(const struct motebed_node *self, const char *function,
                       struct motebed_place given, struct place *place);

/* items.c */

/* Converts an item that the scheme is about to be given. */
struct motebed_item item_to_public(const struct motebed_node *self, const struct item *item);

/* Converts an item that the scheme has passed, which must be one that it was given. */
bool item_from_public(const struct motebed_node *self, const char *function,
                      const struct motebed_item *given, struct item *item);

/* A scheme need not say when it gives a reading up. So the reading counts as not kept from when the
 * scheme gets it, until the scheme stores it or sends it on. */
void take_custody(const struct motebed_node *self, item_id item);

/* codewords.c */

/* Returns the id that the codeword is stored under, or 0. */
item_id store_codeword(struct motebed_node *self, const struct item *codeword, item_id old);

/* queries.c */

void queries_open(struct motebed_node *self);
bool query_to_public(const struct node *node, struct bytes search, struct motebed_query *query);
bool query_from_public(const struct motebed_node *self, const char *function,
                       const struct motebed_query *given, struct query *query);
void query_note_way_back(struct motebed_node *self, const struct motebed_query *query,
                         node_id previous);
