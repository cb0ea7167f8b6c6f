/* Records: what a node reports to the broker for the results database. They are instrumentation,
 * and no node ever reads one. */
#pragma once

#include "lib/base/geometry.h"
#include "lib/wire/copies.h"
#include "lib/wire/drops.h"
#include "lib/wire/values.h"
#include "node/platform/platform.h"

struct stored_record {
    item_id item;
    unsigned ordinal, hops;
    int fragment;
    struct bytes data;
};

void record_sensed(struct platform *platform, item_id item, unsigned app, uint32_t key,
                   struct bytes reading);
/* Follows record_sensed. NaN stands for what is not known. */
void record_value(struct platform *platform, item_id item, double value, double x, double y);
void record_stored(struct platform *platform, const struct stored_record *record);
/* A codeword has been stored. `generation` is the time at which its generation began. */
void record_codeword(struct platform *platform, item_id id, unsigned app, time_us generation,
                     struct bytes codeword);

/* These two explain why a reading was never stored, and do nothing for one that is. A node reports
 * each reading that it receives to pass on, and each that it gives up. An id of 0 is ignored. */
void record_carrying(struct platform *platform, item_id item);
void record_dropped(struct platform *platform, item_id item, enum drop_reason reason);

/* The same, for a reason in the scheme's own words. */
void record_dropped_because(struct platform *platform, item_id item, const char *reason);

/* A reading has become the symbol at this place in a generation of codewords. */
void record_symbol(struct platform *platform, item_id item, unsigned app, time_us generation,
                   size_t place);

struct used_item {
    item_id id;
    unsigned app;
    uint32_t key;
    time_us created_at;
    bool is_whole;
    struct bytes data;
};

/* A plugin has passed this item to a function. The broker checks that it was sensed so. */
void record_item_used(struct platform *platform, const struct used_item *item,
                      const char *function);

/* The scheme has made a mistake, which ends the run. Even a quiet handler may record that. */
void record_mistake(struct platform *platform, const char *text);

/* A copy has left the memory. Here and in record_damaged, `item` is the result of copy_name
 * (lib/wire/copies.h). */
void record_released(struct platform *platform, item_id item, const char *cause);

/* Adds to the metric of this name, such as "net.overflow". */
void record_count(struct platform *platform, const char *name, int64_t amount);

/* Adds a row to `observations`. The subject is what the value is about, such as an item. */
void record_observed(struct platform *platform, const char *name, int64_t subject, double value);

/* A stored copy has been corrupted, and `data` is what it holds now. */
void record_damaged(struct platform *platform, item_id item, struct bytes data);

/* A message that was going round a face gets no nearer to this target than this node. */
void record_walk_ended(struct platform *platform, struct point target);

/* Records an item's home, which is where its key hashes to: a point, or an address in a tree. */
void record_home(struct platform *platform, item_id item, struct point home);
void record_home_address(struct platform *platform, item_id item, uint16_t address);

/* The node's own address in a tree, or -1 when it has lost it. */
void record_address(struct platform *platform, int32_t address);

/* Which items a collector wants. */
struct selection {
    int app;              /* or ANY */
    int64_t key;          /* or ANY */
    time_us since, until; /* sensed at or after `since`, and before `until` */
    struct filter filter;
};

#define ANY (-1)

/* This node starts a request for data. The id must be unique in the run. */
void record_request(struct platform *platform, int64_t id, const char *kind,
                    const struct selection *selection);

/* A whole reading has reached this node. `request` is 0 if it came without being asked for. The
 * ledger compares its bytes with those that were sensed. */
void record_retrieved(struct platform *platform, item_id item, int64_t request,
                      struct bytes reading);
