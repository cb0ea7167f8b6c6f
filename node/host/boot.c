#include "node/host/boot.h"

#include "node/app/querying.h"
#include "node/app/sensing.h"
#include "node/app/traffic.h"
#include "node/collect/mule/mule.h"
#include "node/collect/mule/transfer.h"
#include "node/memory/coding.h"
#include "node/schemes/scheme.h"

/* The ideal radio has no queue whose length they could share. */
static size_t long_message_limit(const struct briefing *briefing)
{
    return (size_t)value_whole_or(briefing->given, "queue",
                                  value_whole(briefing->settings, "network.buffer"));
}

/* A duty-cycled radio sends the frames for one receiver in a burst, if it has them in its queue.
 * Half the queue is left for other frames. */
static size_t burst_limit(const struct briefing *briefing)
{
    enum { LONGEST_BURST = 8 };
    if (!value_find(briefing->given, "check_period"))
        return 1;
    return (size_t)MIN(MAX(value_whole(briefing->given, "queue") / 2, 1), LONGEST_BURST);
}

struct node *node_boot(struct platform *platform, const struct briefing *briefing,
                       struct pool *pool)
{
    const struct value *settings = briefing->settings;
    struct node *node = NEW(pool, struct node);
    *node = (struct node){
        .id = briefing->id,
        .briefing = briefing,
        .settings = settings,
        .pool = pool,
        .platform = platform,
        .started_at = platform_now(platform),
        .restarts = (uint32_t)platform_past(platform).restarts,
        .codewords_made = (uint32_t)platform_past(platform).codewords,
        .check_period = value_time_or(briefing->given, "check_period", 0),
        .backoff_random = NEW(pool, struct random),
        .tasks = NEW(pool, int64_t),
        .link = link_create(pool, platform, briefing->id, long_message_limit(briefing),
                            burst_limit(briefing)),
        .memory = memory_create(pool, platform, briefing->role, value_find(settings, "memory")),
        .plane = plane_of(briefing->field),
        .scheme = briefing->scheme,
    };
    REQUIRE(node->scheme);
    *node->backoff_random = platform_random(platform, "retries");
    node->coding = coding_create(node);
    if (briefing->role == ROLE_MULE) {
        mule_start(node);
        return node;
    }
    node->scheme_state = node->scheme->start ? node->scheme->start(node) : node;
    sensing_start(node);
    querying_start(node);
    traffic_start(node);
    transfer_serve(node);
    return node;
}
