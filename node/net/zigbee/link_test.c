#include "node/net/zigbee/link_test.h"

#include "node/net/retry.h"

enum { ACKNOWLEDGED = 3, UNACKNOWLEDGED = -2, PASSING_SCORE = 18, FAILING_SCORE = -14 };
enum { PROBE_LIMIT = 32, PROBE_GAP_US = 100000 };

struct link_test {
    struct node *node;
    void (*done)(void *context, bool passed);
    void *context;
    struct timer timer;

    node_id neighbour;
    int score;
    unsigned probes;
};

static void send_probe(void *context)
{
    const struct link_test *test = context;
    if (test->neighbour != NODE_NONE)
        link_send(test->node->link, PORT_TREE_PROBE, test->neighbour, text_bytes(""));
}

/* A busy channel or a full queue says nothing about the link. */
static void on_outcome(void *context, const struct receipt *receipt)
{
    struct link_test *test = context;
    const struct node *node = test->node;
    if (receipt->to != test->neighbour)
        return;
    int acknowledged = receipt->outcome == OUTCOME_SENT;
    if (acknowledged || receipt->outcome == OUTCOME_NO_ACK)
        test->score += acknowledged * ACKNOWLEDGED +
                       ((int)receipt->transmissions - acknowledged) * UNACKNOWLEDGED;
    if (++test->probes < PROBE_LIMIT && test->score > FAILING_SCORE &&
        test->score < PASSING_SCORE) {
        platform_start_timer(node->platform, &test->timer,
                             backoff(node, mac_wait(node, PROBE_GAP_US, 1), 0));
        return;
    }
    test->neighbour = NODE_NONE;
    test->done(test->context, test->score > 0);
}

void link_test_start(struct link_test *test, node_id neighbour)
{
    platform_stop_timer(test->node->platform, &test->timer);
    test->neighbour = neighbour;
    test->score = 0;
    test->probes = 0;
    send_probe(test);
}

struct link_test *link_test_open(struct node *node, void (*done)(void *context, bool passed),
                                 void *context)
{
    static const struct port probes = {.number = PORT_TREE_PROBE,
                                       .purpose = PURPOSE_UPKEEP,
                                       .failed = on_outcome,
                                       .sent = on_outcome};
    struct link_test *test = NEW(node->pool, struct link_test);
    *test = (struct link_test){.node = node,
                               .done = done,
                               .context = context,
                               .timer = {.fire = send_probe, .context = test},
                               .neighbour = NODE_NONE};
    link_open(node->link, &probes, test);
    return test;
}
