/* Reliable queries: the checklist alone, and what whole runs ask again and record. */
#include "node/collect/checklist.h"
#include "tests/support/program.h"

enum { HOLDERS = 400, MOST_REPLIES = 12 };

/* The pages must tell each holder exactly what a plain table of flags would. */
TEST(a_checklist_tells_each_holder_what_has_arrived)
{
    EACH_SEED (seed, 40) {
        struct random random = random_stream(seed, 0, "test");
        struct checklist list = {.pool = test_pool};
        bool arrived[HOLDERS][MOST_REPLIES] = {0};
        unsigned stride = seed % 2 ? 1 : 163;
        for (uint64_t ticks = random_below(&random, 6000); ticks > 0; ticks--) {
            unsigned holder = random_below(&random, HOLDERS), total = holder % MOST_REPLIES + 1;
            unsigned number = random_below(&random, total);
            expect(checklist_tick(&list, holder * stride, number, total) ==
                   !arrived[holder][number]);
            arrived[holder][number] = true;
        }

        unsigned covered[HOLDERS] = {0}, next = 0;
        do {
            struct packet page;
            next = checklist_write_page(&list, next, &page);
            expect(page.size <= 90);
            for (unsigned holder = 0; holder < HOLDERS; holder++) {
                struct standing standing = checklist_standing(packet_bytes(&page), holder * stride);
                covered[holder] += standing.covered;
                for (unsigned i = 0; standing.covered && i <= holder % MOST_REPLIES; i++)
                    expect(standing_has(&standing, i) == arrived[holder][i], "%u, %u", holder, i);
            }
        } while (next > 0);
        for (unsigned holder = 0; holder < HOLDERS; holder++)
            expect_equal(covered[holder], 1);
    }
}

static const char *verdicts(const char *database)
{
    const char *table = succeeded(motebed("query", database, "requests", "--csv"));
    return strrchr(table, ',') + 1;
}

/* Node 5, at the far end of a ladder, holds 200 readings. The ladder's rungs are 1-6, 2-7,
 * and so on. */
static const char *ask_across_a_ladder(const char *query, const char *faults)
{
    return run_inline(text("{duration: 200, field: {cols: 5, rows: 2}, memory: {items: 200},"
                           " apps: {nodes: 5, count: 200, period: 0.1}, results: {frames: true},"
                           " collect: {at: 30, from: 1, interval: 1ms, %s}, faults: [%s]}",
                           query, faults));
}

/* The second relay dies with the replies that it could not pass to the first. */
TEST(only_the_replies_that_were_lost_are_sent_again)
{
    const char *database = ask_across_a_ladder("", "{at: 30.7, kill: 3}, {at: 30.9, kill: 4}");
    expect_equal(metric(database, "items.retrieved"), 200);
    expect_text(verdicts(database), "1\n");

    /* Each reply goes to the radio under a sequence number of its own. */
    const char *replies = "SELECT count(DISTINCT substr(psdu, 12, 2)) FROM frames"
                          " WHERE sender = 5 AND receiver AND type = 'data'";
    double needed = sql_number(ask_across_a_ladder("", ""), "%s", replies);
    double sent = sql_number(database, "%s", replies);
    double lost = sql_number(database, "SELECT count(*) FROM retrievals WHERE at_us > 33e6");
    expect(lost > 0 && lost < 150);
    expect_near(sent - needed, needed * lost / 200, 2);
    expect(
        metric(ask_across_a_ladder("reliable: false", "{at: 30.2, kill: 3}, {at: 30.4, kill: 4}"),
               "items.retrieved") < 200);
}

TEST(a_collector_knows_when_a_holder_is_cut_off_halfway)
{
    const char *database = ask_across_a_ladder("", "{at: 30.7, kill: [3, 8]}");
    expect(metric(database, "items.retrieved") > 0 && metric(database, "items.retrieved") < 200);
    expect_text(verdicts(database), "0\n");
    expect_contains(succeeded(motebed("summary", database)), "1 gave up without knowing");
}

TEST(a_plain_query_is_sent_once_and_gets_no_verdict)
{
    const char *database = ask_across_a_ladder("reliable: false", "{at: 30.3, kill: [3, 8]}");
    expect(isnan(metric(database, "query.repeats")));
    expect_text(verdicts(database), "\n");
}

TEST(a_query_floods_only_when_its_home_is_in_doubt)
{
    for (const char *const *scheme = WORDS("ght", "q-night", "dynamic-dcs", "z-dast"); *scheme;
         scheme++) {
        const char *format =
            "{duration: 200, field: {cols: 6, rows: 6}, apps: {start: 60, count: 1, period: 10},"
            " network: {root: centre}, storage: {scheme: %s}, faults: [%s],"
            " collect: {at: 100, from: [1, 36], fallback: %s}}";
        const char *database = run_inline(text(format, *scheme, "", "flood"));
        expect(isnan(metric(database, "query.fallbacks")), "%s", *scheme);
        expect_equal(metric(database, "requests.complete"), 2);

        const char *death =
            text("{at: 90, kill: %s}",
                 sql(database, "SELECT node FROM copies WHERE ordinal = 1 LIMIT 1"));
        database = run_inline(text(format, *scheme, death, "flood"));
        expect(metric(database, "query.fallbacks") > 0, "%s", *scheme);
        expect(isnan(metric(database, "requests.incomplete")), "%s", *scheme);
        expect(!(metric(database, "retrieve.reachable_share") < 1), "%s", *scheme);

        database = run_inline(text(format, *scheme, death, "none"));
        expect(isnan(metric(database, "query.fallbacks")), "%s", *scheme);
        expect(metric(database, "requests.incomplete") > 0, "%s", *scheme);
    }
}

/* Node 3 hears the flood first from node 1, which cannot hear it. */
TEST(a_reply_gets_round_a_one_way_link)
{
    const char *database = run_inline(
        "{duration: 100, field: {layout: links}, apps: {count: 3}, collect: {at: 10}, radio: "
        "{model:"
        " links, links: [{from: 1, to: 2}, {from: 2, to: 1}, {from: 2, to: 3}, {from: 3, to: 2},"
        " {from: 1, to: 3}]}}");
    expect_equal(metric(database, "items.retrieved"), 9);
}

TEST(a_query_for_an_own_reading_ends_when_that_has_come)
{
    const char *database = run_inline("{duration: 100, field: {cols: 4, rows: 4}, apps: {count: 1},"
                                      " collect: {at: 10, own: 1, spread: 30}}");
    expect_equal(metric(database, "requests.complete"), 16);
    expect(isnan(metric(database, "query.repeats")));
}

/* The home node changes places with node 1. */
TEST(a_node_that_has_moved_does_not_vouch_for_its_place)
{
    const char *format = "{duration: 200, field: {cols: 5, rows: 5%s}, apps: {count: 1, start: 5},"
                         " storage: {scheme: dynamic-dcs}, collect: {at: 150, from: 13}}";
    const char *still = run_inline(text(format, ""));
    write_file("moves",
               sql(still,
                   "SELECT printf('$ns_ at 20 \"$node_(%%d) setdest %%g %%g 99\"', id - 1, x, y)"
                   " FROM (SELECT b.id, a.x, a.y FROM (SELECT id, x, y FROM nodes WHERE id IN"
                   " (1, (SELECT node FROM copies))) AS a, (SELECT id FROM nodes WHERE id IN"
                   " (1, (SELECT node FROM copies))) AS b WHERE a.id != b.id)"));
    const char *moved = run_inline(text(format, ", movement: {path: moves}"));
    expect_equal(metric(moved, "query.fallbacks"), 1);
    expect_equal(metric(moved, "items.retrieved"), 25);
}
