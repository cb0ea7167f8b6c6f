/* A few cases of `make delivery`, and the parts of the network layer that it rests on. */
#include "tests/support/program.h"

static void expect_delivery(const char *schemes, const char *mac, const char *field,
                            const char *model)
{
    succeeded(motebed("sweep", text("%s/configs/delivery/delivery.yaml", source_root), "--force",
                      "-o", "d.db", "--seeds", "2", "--vary", text("storage.scheme=%s", schemes),
                      "--set", text("radio.mac=%s", mac), "--set", text("field.layout=%s", field),
                      "--set", text("radio.model=%s", model)));
    const char *verdict = read_file(text("%s/configs/delivery/verdict.sql", source_root));
    const char *table = succeeded(motebed("query", "d.db", strstr(verdict, "WITH")));
    expect(strstr(table, " ok") && !strstr(table, "MISSED"), "%s", table);
}

TEST(schemes_deliver_on_a_uniform_field_with_csma)
{
    expect_delivery("local,ght,q-night,dynamic-dcs,z-dast,scatter", "csma", "uniform", "unit-disk");
}

TEST(schemes_deliver_on_a_gaussian_field_with_contikimac)
{
    expect_delivery("greedy,ght,q-night,z-dast", "contikimac", "gaussian", "unit-disk");
}

TEST(schemes_deliver_with_path_loss)
{
    expect_delivery("greedy,ght,dynamic-dcs,z-dast,scatter", "csma", "uniform", "path-loss");
}

/* With no flood to fall back on, so that it is each scheme's own lookup that is tried. */
TEST(the_surveyed_schemes_give_back_their_readings_from_a_lossy_field)
{
    for (const char *const *scheme = WORDS("r-dcs", "rendezvous", "chr", "double-rulings", "dim",
                                           "kddcs", "gem", "path-dcs", "growth-codes");
         *scheme; scheme++)
        EACH_SEED (seed, 2) {
            const char *database = run_inline(
                text("{seed: %d, duration: 600, field: {layout: uniform, nodes: 100, width: 85,"
                     " connected: true}, radio: {loss: 0.05}, memory: {items: 1000}, apps:"
                     " [{producers: 25, period: 100, count: 2}, {producers: 25, period: 100, count:"
                     " 2}], storage: {scheme: %s}, collect: {at: 450, fallback: none}}",
                     (int)seed, *scheme));
            expect(metric(database, "items.retrieved") >= 97, "%s: %g", *scheme,
                   metric(database, "items.retrieved"));
        }
}

/* Forty nodes send to one corner at once, far faster than the channel carries. */
TEST(congestion_loses_no_message)
{
    for (const char *const *mac = WORDS("csma", "contikimac"); *mac; mac++) {
        const char *database = run_inline(text(
            "{duration: 400, field: {cols: 8, rows: 5}, radio: {mac: %s, loss: 0.05},"
            " apps: {start: 30, period: 10ms, count: 15, size: 60}, storage: {scheme: external}}",
            *mac));
        expect(metric(database, "frames.collided") > 500, "%s", *mac);
        expect(isnan(metric(database, "net.undeliverable")), "%s", *mac);
        expect_equal(metric(database, "items.recoverable"), 39 * 15);
    }
}

/* The only relay is out of reach for a few seconds, between two of its rare beacons. */
TEST(a_message_waits_for_a_relay_that_comes_back)
{
    write_file("moves", "$ns_ at 50 \"$node_(1) setdest 10 500 100000\"\n"
                        "$ns_ at 54 \"$node_(1) setdest 15 5 100000\"\n");
    const char *database = run_inline(
        "{duration: 80, field: {cols: 3, rows: 1, movement: {path: moves}}, network: {beacon: "
        "1000},"
        " apps: {nodes: 3, start: 40, period: 1, count: 30}, storage: {scheme: external}}");
    expect(metric(database, "net.failed_hops") > 0);
    expect_equal(metric(database, "items.recoverable"), 30);
}
