/* The Trickle timer alone, against RFC 6206. */
#include "node/net/rpl/trickle.h"
#include "tests/support/lone_node.h"

static void count_transmission(void *transmissions, bool suppressed)
{
    *(int *)transmissions += !suppressed;
}

/* How often a node transmits in its first intervals, if it hears `heard` consistent messages at the
 * start of the very first and nothing later. */
static int transmissions_in(int intervals, unsigned k, unsigned heard)
{
    struct lone_node *node = lone_node_boot(plan_of("storage: {scheme: none}"), 0);
    int transmissions = 0;
    struct trickle trickle = {
        .platform = node->platform,
        .shortest = SECOND,
        .longest = 8 * SECOND,
        .redundancy = k,
        .due = count_transmission,
        .context = &transmissions,
    };
    trickle_init(&trickle);
    trickle_reset(&trickle);
    for (unsigned i = 0; i < heard; i++)
        trickle_hear(&trickle);
    for (int i = 0; i < intervals; i++) {
        node->wake_at = trickle.timer.at;
        lone_node_wake(node);
    }
    return transmissions;
}

/* §4.2, step 4. */
TEST(a_node_transmits_only_if_it_has_heard_fewer_than_k_messages)
{
    for (unsigned k = 1; k <= 3; k++)
        for (unsigned heard = 0; heard <= 4; heard++)
            expect(transmissions_in(1, k, heard) == (heard < k), "k = %u, %u heard", k, heard);
}

/* §4.2, step 2. */
TEST(each_interval_counts_its_messages_from_zero)
{
    expect_equal(transmissions_in(3, 2, 5), 2);
}

/* §4.2, step 6. */
TEST(an_inconsistency_resets_the_timer_unless_the_interval_is_the_shortest)
{
    struct lone_node *node = lone_node_boot(plan_of("storage: {scheme: none}"), 0);
    int transmissions = 0;
    struct trickle trickle = {.platform = node->platform,
                              .shortest = SECOND,
                              .longest = 8 * SECOND,
                              .due = count_transmission,
                              .context = &transmissions};
    trickle_init(&trickle);
    trickle_reset(&trickle);
    for (int interval = 0; interval < 2; interval++) {
        time_us now = node->wake_at = trickle.timer.at;
        lone_node_wake(node);
        time_us planned = trickle.timer.at;
        trickle_reset(&trickle);
        if (interval == 0)
            expect(trickle.timer.at == planned && planned >= 2 * SECOND);
        else
            expect(trickle.timer.at >= now + SECOND / 2 && trickle.timer.at < now + SECOND);
    }
}
