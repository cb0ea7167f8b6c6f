/* Whatever befalls the datagrams between the broker and its nodes, the results are the same. */
#include "tests/support/unreliable.h"

#include "lib/wire/channel.h"

#include <arpa/inet.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

/* Each node's readings fall due together, so that its reply goes in pieces. */
static const char talkative[] =
    "{duration: 2, field: {cols: 3, rows: 2}, storage: {scheme: greedy, advertise: 0.5},"
    " apps: [{period: 1}, {probability: 1, size: 1000}, {probability: 1, size: 1000},"
    " {probability: 1, size: 1000}, {probability: 1, size: 1000}], memory: {items: 2},"
    " faults: {at: 1.5, kill: 2}}";

static void expect_no_harm(const char *fault, const char *undisturbed)
{
    /* The faults are drawn anew in each run, so one side may escape them. */
    bool broker_struck = false;
    bool node_struck = false;
    for (int runs = 0; !broker_struck || !node_struck; runs++) {
        expect(runs < 10, "%s does not strike", fault);
        succeeded(job_wait(start_unreliable(fault, "-o", "a.db", "--force", "--watchdog=60")));
        expect_same_results(undisturbed, "a.db");
        const char *struck = faults_struck();
        broker_struck |= strchr(struck, 'b') != NULL;
        node_struck |= strchr(struck, 'n') != NULL;
    }
}

TEST(dropped_doubled_and_reordered_datagrams_change_nothing)
{
    const char *undisturbed = run_undisturbed(talkative);
    expect_no_harm("drop 5", undisturbed);
    expect_no_harm("double 5", undisturbed);
    expect_no_harm("reorder 5", undisturbed);
}

TEST(truncated_and_oversized_datagrams_change_nothing)
{
    expect_no_harm("garble 50", run_undisturbed(talkative));
}

/* At the boot and at the audit, 64 replies make for a buffer that holds two or three. */
TEST(a_tiny_receive_buffer_changes_nothing)
{
    const char *undisturbed = run_undisturbed("{duration: 1, field: {cols: 8, rows: 8}, apps: {}}");
    succeeded(job_wait(start_unreliable("buffer 1", "-o", "a.db", "--watchdog=5")));
    expect_text(faults_struck(), "b");
    expect_same_results(undisturbed, "a.db");
}

/* The port on 127.0.0.1 of the one UDP socket that the process holds. */
static uint16_t port_of(pid_t pid)
{
    const char *port = succeeded(shell(
        "ls -l /proc/%d/fd | sed -n 's/.*socket:.\\([0-9]*\\).$/\\1/p' | awk 'NR == FNR { own[$1] }"
        " NR > FNR && $10 in own && sub(/^0100007F:/, \"\", $2) { print $2; exit }'"
        " - /proc/net/udp",
        pid));
    expect(*port, "process %d has no UDP socket", pid);
    return (uint16_t)strtol(port, NULL, 16);
}

/* Noise of any size, and datagrams of another run. */
static void send_strays(uint16_t port, struct random *random)
{
    static const size_t sizes[] = {0, 1, 20, DATAGRAM_LIMIT, DATAGRAM_LIMIT + 1, 20000};
    struct sockaddr_in to = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    int udp = socket(AF_INET, SOCK_DGRAM, 0);
    expect(udp >= 0);
    struct channel foreign;
    channel_init(&foreign, test_pool, random_word(random), 0);
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++) {
        uint8_t *noise = NEW_ARRAY(test_pool, uint8_t, sizes[i / 2]);
        random_fill(random, noise, sizes[i / 2]);
        buffer_append(channel_compose(&foreign), "\x90", 1);
        struct bytes stray = i % 2 ? (struct bytes){noise, sizes[i / 2]} : channel_write(&foreign);
        expect(sendto(udp, stray.data, stray.size, 0, (struct sockaddr *)&to, sizeof to) ==
               (ssize_t)stray.size);
    }
    close(udp);
}

TEST(strays_at_the_ports_of_a_run_change_nothing)
{
    const char *undisturbed = run_undisturbed(talkative);
    EACH_SEED (seed, 2) {
        struct random random = random_stream(seed, 0, "strays");
        int moment = 1 + random_below(&random, sql_number(undisturbed, "SELECT turns FROM runs"));
        struct job job = start_unreliable(text("send %d", seed == 1 ? 1 : moment), "-o", "a.db",
                                          "--force", "--watchdog=60");
        expect(await_stop(job));
        send_strays(port_of(job.pid), &random);
        send_strays(port_of(sql_number("a.db", "SELECT pid FROM nodes WHERE id = 1")), &random);
        kill(job.pid, SIGCONT);
        succeeded(job_wait(job));
        expect_same_results(undisturbed, "a.db");
    }
}

TEST(eight_runs_at_once_give_their_solo_digests)
{
    write_file("s.yaml", "{duration: 20, field: {cols: 3, rows: 2}, radio: {loss: 0.1},"
                         " apps: {period: 1}, storage: {scheme: greedy, advertise: 2}}");
    struct job jobs[8];
    for (int i = 0; i < 8; i++) {
        jobs[i] = start_unreliable("send 20", "--seed", text("%d", i), "-o", text("%d.db", i),
                                   "--watchdog=60");
    }
    for (int i = 0; i < 8; i++)
        expect(await_stop(jobs[i]));
    for (int i = 0; i < 8; i++)
        kill(jobs[i].pid, SIGCONT);
    for (int i = 0; i < 8; i++)
        succeeded(job_wait(jobs[i]));
    for (int i = 0; i < 8; i++) {
        succeeded(motebed("run", "s.yaml", "--seed", text("%d", i), "-o", "solo.db", "--force",
                          "--engine=inline"));
        expect_text(sql(text("%d.db", i), "SELECT digest FROM runs"),
                    sql("solo.db", "SELECT digest FROM runs"));
    }
}
