/* `radio.model: path-loss` as a user meets it: against ns-3's figures and the closed forms, with
 * other tools' files, and under the protocols. */
#include "tests/support/program.h"

#include <stdlib.h>

#define STEADY "model: path-loss, shadowing_db: 0"

static struct result check(const char *scenario)
{
    write_file("s.yaml", scenario);
    return motebed("check", "s.yaml");
}

static double acknowledged_percent(const char *database)
{
    return sql_number(database, "SELECT 100 * total(iif(name = 'mac.acked', value, 0)) / "
                                "total(value) FROM metrics WHERE name IN "
                                "('mac.acked', 'mac.no_ack', 'mac.access_failure')");
}

/* Node 1 broadcasts readings of a size that fills 50 bytes of payload. */
static const char *broadcast_over(double metres, const char *radio)
{
    const char *scenario =
        "{duration: 200, field: {cols: 2, rows: 1, spacing: %g}, radio: {%s}, memory: {items: "
        "100000}, apps: {nodes: 1, period: 20ms, size: %d}, storage: {scheme: neighbourhood}}";
    const char *probe = run_inline(text(scenario, metres, radio, 8));
    int size = 8 + 61 - (int)round(metric(probe, "frames.bytes") / metric(probe, "frames.sent"));
    return run_inline(text(scenario, metres, radio, size));
}

static double heard_share(const char *database)
{
    return metric(database, "receives.store") / metric(database, "sends.store");
}

/* ns-3's figures are from 10,073 frames, and ours from as many; 2 points are 3 standard errors. */
TEST(one_link_delivers_as_in_ns3)
{
    static const struct {
        double metres, heard, acknowledged;
    } rows[] = {{90, 99.97, 100},    {100, 96.04, 100},   {105, 83.94, 99.90},
                {110, 57.39, 94.74}, {115, 24.90, 58.36}, {120, 4.64, 11.17}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        test_context = text("at %g m", rows[i].metres);
        const char *database = broadcast_over(rows[i].metres, STEADY ", power_dbm: 0");
        expect_near(100 * heard_share(database), rows[i].heard, 2);
        expect_near(100 * sql_number(database, "SELECT avg(delivery) FROM links"), rows[i].heard,
                    2);
        database =
            run_inline(text("{duration: 5000, field: {cols: 2, rows: 1, spacing: %g}, traffic: "
                            "{}, radio: {" STEADY ", power_dbm: 0}}",
                            rows[i].metres));
        expect_near(acknowledged_percent(database), rows[i].acknowledged, 2);
    }
}

TEST(a_busy_grid_delivers_as_in_ns3)
{
    static const struct {
        double dbm, period, acknowledged, points, service_ms, share;
    } rows[] = {{-25, 1, 100, 0.5, 4.31, 0.05},     {-25, 0.2, 99.94, 0.5, 5.10, 0.05},
                {-25, 0.1, 99.40, 0.5, 6.60, 0.05}, {-25, 0.05, 94.15, 1.5, 10.40, 0.08},
                {0, 1, 99.79, 0.5, 5.49, 0.05},     {0, 0.2, 71.70, 4, 13.29, 0.10}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        test_context = text("{duration: 20, traffic: {mean_period: %g},"
                            " radio: {" STEADY ", power_dbm: %g, queue: 1000}}",
                            rows[i].period, rows[i].dbm);
        write_file("s.yaml", test_context);
        succeeded(motebed("sweep", "s.yaml", "--seeds", "1..3", "--force", "-o", "s.db"));
        expect_near(acknowledged_percent("s.db"), rows[i].acknowledged, rows[i].points);
        expect_near(
            sql_number("s.db", "SELECT avg(value) FROM metrics WHERE name = 'mac.service_ms'"),
            rows[i].service_ms, rows[i].share * rows[i].service_ms);
    }
}

TEST(the_share_of_good_links_follows_the_closed_form)
{
    const char *database = run_inline("{duration: 1us, field: {cols: 60, rows: 60, spacing: 10},"
                                      " radio: {model: path-loss, power_dbm: -22}}");
    for (int cells = 1; cells <= 3; cells++) {
        double snr_db = -22 - 46.6777 - 30 * log10(10 * cells) + 106.99;
        double wanted = erfc(-(snr_db + 0.09) / 4 / M_SQRT2) / 2;
        double pairs = 2 * 60 * (60 - cells);
        double good =
            sql_number(database,
                       "SELECT count(*) FROM links JOIN nodes a ON a.id = sender JOIN nodes b"
                       " ON b.id = receiver WHERE delivery > 0.9 AND ((b.x - a.x = %d AND"
                       " a.y = b.y) OR (b.y - a.y = %d AND a.x = b.x))",
                       10 * cells, 10 * cells);
        expect_near(good / pairs, wanted, 4 * sqrt(wanted * (1 - wanted) / pairs));
    }
    expect_no_rows(database, "SELECT * FROM links a JOIN links b ON a.sender = b.receiver AND "
                             "a.receiver = b.sender WHERE a.snr_db != b.snr_db");

    const struct value *rows =
        parse_json(succeeded(motebed("query", database, "delivery", "--json")));
    expect(rows->count >= 5);
    for (size_t i = 0; i < rows->count; i++)
        expect_near(strtod(value_text(value_at(rows, i), "delivery"), NULL),
                    strtod(value_text(value_at(rows, i), "model"), NULL), 0.04);
}

TEST(fading_delivers_what_the_table_of_links_expects)
{
    for (int metres = 10; metres <= 22; metres += 6) {
        const char *database =
            broadcast_over(metres, STEADY ", range: 15, fading_db: 4, loss: 0.1");
        expect_near(heard_share(database), sql_number(database, "SELECT avg(delivery) FROM links"),
                    0.02);
    }
}

TEST(offsets_and_classes_make_links_asymmetric)
{
    const char *asymmetry = "SELECT max(abs(a.snr_db - b.snr_db)) FROM links a JOIN links b"
                            " ON a.sender = b.receiver AND a.receiver = b.sender";
    const char *scenario = "{duration: 1us, radio: {model: path-loss, power_dbm: -25, %s}, %s}";
    expect(sql_number(run_inline(text(scenario, "power_offset_db: 2", "")), "%s", asymmetry) > 3);
    expect(sql_number(run_inline(text(scenario, "noise_offset_db: 2", "")), "%s", asymmetry) > 3);
    const char *loud = "classes: {name: loud, count: 9, radio: {power_dbm: -18}}";
    expect_near(sql_number(run_inline(text(scenario, "", loud)), "%s", asymmetry), 7, 0.002);
}

TEST(a_wall_weakens_the_signals_that_cross_it)
{
    const char *database = run_inline("{duration: 1us, field: {cols: 3, rows: 1}, radio: {" STEADY
                                      ", power_dbm: 0, walls: ["
                                      "{from: {x: 10, y: 0}, to: {x: 10, y: 5}, loss_db: 7}, "
                                      "{from: {x: 10, y: 5}, to: {x: 10, y: 9}, loss_db: 7},"
                                      "{from: {x: 20, y: 6}, to: {x: 20, y: 9}, loss_db: 5}]}}");
    expect_text(sql(database, "SELECT sender, receiver, round(snr_db, 1) FROM links WHERE sender = "
                              "2 OR receiver = 2 ORDER BY 1, 2"),
                "1|2|23.3\n2|1|23.3\n2|3|30.3\n3|2|30.3");
}

TEST(a_wall_is_the_same_from_either_end)
{
    const char *scenario = "{duration: 1us, field: {cols: 2, rows: 1}, radio: {" STEADY ", walls: "
                           "{from: {x: 15, y: %d}, to: {x: 15, y: %d}, loss_db: 3}}}";
    const char *snr = "SELECT total(snr_db) FROM links";
    expect_equal(sql_number(run_inline(text(scenario, 0, 10)), "%s", snr),
                 sql_number(run_inline(text(scenario, 10, 0)), "%s", snr));
}

TEST(power_and_range_follow_from_each_other_and_set_the_current)
{
    const char *settings = "SELECT round(json_extract(scenario, '$.radio.range'), 1),"
                           " round(json_extract(scenario, '$.radio.power_dbm'), 1),"
                           " json_extract(scenario, '$.radio.energy.transmit_ma') FROM runs";
    const char *scenario = "{duration: 20, traffic: {}, radio: {model: path-loss, %s}}";
    expect_text(sql(run_inline(text(scenario, "power_dbm: -25")), "%s", settings),
                "16.3|-25.0|8.5");
    expect_text(sql(run_inline(text(scenario, "range: 51.62")), "%s", settings), "51.6|-10.0|11.2");
    const char *database = run_inline(text(scenario, "power_dbm: -5, energy: {transmit_ma: 3}"));
    expect_text(sql(database, "%s", settings), "75.8|-5.0|3");
    expect_text(
        sql(run_inline(sql(database, "SELECT scenario FROM runs")), "SELECT digest FROM runs"),
        sql(database, "SELECT digest FROM runs"));
}

TEST(bad_settings_are_refused_with_their_line)
{
    static const char *const cases[][2] = {
        {"radio: {model: path-loss, range: 9, power_dbm: 0}", "both range and power_dbm"},
        {"radio: {model: path-loss, power_dbm: -90}", "the range is"},
        {"radio: {model: path-loss, range: 90000}", "needs 87 dBm"},
        {"radio: {model: path-loss, walls: {from: {x: 1, y: 1}, to: {x: 1, y: 1}, loss_db: 1}}",
         "ends where it begins"},
        {"classes: {name: a, count: 1, radio: {power_dbm: 0}}", "needs radio.model: path-loss"},
        {"field: {layout: links}\nradio: {model: path-loss}", "path-loss with a `path`"},
        {"collect: {kind: mule, at: 1}\nradio: {model: links, links: {from: 1, to: 2}}",
         "use radio.model: unit-disk, or path-loss"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct result result = check(text("duration: 5\n%s", cases[i][0]));
        expect_refusal(result, cases[i][1]);
        expect_contains(result.err, "s.yaml:2:");
    }
}

TEST(gains_are_read_from_tossim_and_from_tables)
{
    const char *scenario =
        "{duration: 5, field: {layout: links}, radio: {model: path-loss, path: g}}";
    const char *links = "SELECT sender, receiver, round(snr_db, 2), in_range FROM links";
    write_file("g", "gain\t0\t1\t-60.5\ngain\t1\t0\t-97\ngain\t1\t2\t-130\nnoise\t0\t-95\t4.0\n");
    expect_text(sql(run_inline(scenario), "%s", links), "0|1|46.49|1\n1|0|-2.0|0");
    for (const char *const *file =
             WORDS("1 2 -54.0\n2 1 -55.0\n", "to,from,RSSI\n2,1,-54\n1,2,-55\n");
         *file; file++) {
        write_file("g", *file);
        expect_text(sql(run_inline(scenario), "%s", links), "1|2|52.99|1\n2|1|51.99|1");
    }
    write_file("g", "1 2 0.9\n");
    expect_refusal(check(scenario), "g:1: the gain is 0.9");
    write_file("g", "gain 1 2 -50\ngain 2 1\n");
    expect_refusal(check(scenario), "g:2: a line of TOSSIM's file");
    write_file("g", "gain 1 2 -50\nnoise 7 -100 4\n");
    expect_refusal(check(scenario), "g:2: the field has no node");
}

static double cooja_delivery(double metres)
{
    double sum = 0, weights = 0;
    for (int i = -500; i <= 500; i++) {
        double rssi = -100 - 25 * log10(metres / 50) + 2 * i / 100.0;
        weights += exp(-i * i / 2e4);
        sum += exp(-i * i / 2e4) / (1 + exp(-(rssi + 92)));
    }
    return metres < 50 ? sum / weights : 0;
}

TEST(logistic_loss_delivers_as_in_cooja_and_is_otherwise_a_disk)
{
    const int places[] = {0, 12, 18, 24, 30, 38, 55};
    struct buffer file = {.pool = test_pool};
    buffer_printf(&file,
                  "<simconf><simulation><radiomedium>org.contikios.cooja.radiomediums.LogisticLoss"
                  "<transmitting_range>50</transmitting_range><awgn_sigma>2</awgn_sigma>"
                  "<path_loss_exponent>2.5</path_loss_exponent></radiomedium>");
    for (size_t i = 0; i < COUNT_OF(places); i++)
        buffer_printf(&file,
                      "<mote><interface_config>Position<x>%d</x><y>0</y></interface_config></mote>",
                      places[i]);
    write_file("c.csc", text("%s</simulation></simconf>", buffer_text(&file)));

    const char *scenario = "{duration: 1, field: {layout: file, path: c.csc}, radio: {%s}}";
    const char *link = "SELECT total(delivery) FROM links WHERE sender = 1 AND receiver = %zu";
    const char *physical = run_inline(text(scenario, "model: path-loss"));
    const char *disk = run_inline(text(scenario, ""));
    for (size_t i = 1; i < COUNT_OF(places); i++) {
        expect_near(sql_number(physical, link, i + 1), cooja_delivery(places[i]), 0.03);
        expect_equal(sql_number(disk, link, i + 1), places[i] <= 50);
    }
}

TEST(check_gives_the_delivery_of_each_link)
{
    write_file("s.yaml", "{field: {cols: 3, rows: 1}, radio: {" STEADY ", range: 20}}");
    const char *out = succeeded(motebed("check", "s.yaml", "--links"));
    expect_contains(out, "at least 90 % on 4 directed links, 10 to 90 % on 2");
    expect_contains(out, "1          3      20.00     0.4994");
}

/* Three nodes in a row. The outer ones hear each other, but lose four frames in ten. */
static const char *row_with_a_grey_link(const char *rest)
{
    return run_inline(text("{duration: 900, field: {cols: 3, rows: 1}, radio: {" STEADY
                           ", range: 20.3},"
                           " results: {frames: true}, apps: {nodes: 3, start: 60, period: 10}, %s}",
                           rest));
}

TEST(protocols_avoid_a_grey_link_while_there_is_a_better_way)
{
    const char *direct =
        "SELECT count(*) FROM frames WHERE type = 'data' AND sender = 3 AND receiver = 1";
    for (const char *const *scheme = WORDS("external", "greedy", "rpl-greedy", "z-dast"); *scheme;
         scheme++) {
        test_context = *scheme;
        const char *database = row_with_a_grey_link(text("storage: {scheme: %s}", *scheme));
        expect_equal(sql_number(database, "%s", direct), 0);
        expect_equal(metric(database, "items.dropped"), 0);
    }
    expect(
        sql_number(row_with_a_grey_link("storage: {scheme: external}, network: {good_snr_db: -3}"),
                   "%s", direct) > 80);

    const char *database =
        row_with_a_grey_link("storage: {scheme: external}, faults: {at: 200, kill: 2}");
    expect_equal(
        sql_number(
            database,
            "SELECT avg(stored_us NOT NULL) FROM fates WHERE created_us BETWEEN 4e8 AND 8e8"),
        1);
}

/* The few frames that a poor link delivers are those that faded upwards, so it looks fair. */
TEST(protocols_avoid_poor_links_under_fading)
{
    const char *database =
        run_inline("{duration: 400, field: {layout: uniform, nodes: 70, width: 90, height: 60, "
                   "connected: true},"
                   " radio: {model: path-loss, range: 18, fading_db: 3}, results: {frames: true},"
                   " apps: {period: 20, start: 60, stop: 350}, storage: {scheme: external}}");
    expect(sql_number(database,
                      "SELECT avg(coalesce(delivery, 0) < 0.5) FROM frames AS f LEFT JOIN "
                      "links AS l USING (sender, receiver) WHERE type = 'data' AND "
                      "f.receiver NOT NULL AND at_us > 6e7") < 0.03);
    expect(metric(database, "items.recoverable") > 0.95 * metric(database, "items.sensed"));
}

/* Nodes 1 and 2 stand at the edge of the grey zone, and 3 walks to and fro beside 1. */
TEST(a_passing_node_is_not_taken_for_fading)
{
    struct buffer moves = {.pool = test_pool};
    for (int i = 0; i < 10; i++)
        buffer_printf(&moves, "$ns_ at %d \"$node_(2) setdest %d 0 0.5\"\n", 60 * i,
                      i % 2 ? 0 : 19);
    write_file("moves", buffer_text(&moves));
    write_file("p", "id x y\n1 20 0\n2 37 0\n3 4 0\n");
    const char *database = run_inline(
        "{duration: 600, field: {layout: file, path: p, movement: {path: moves}}, radio: {" STEADY
        ", range: 18}, apps: {nodes: 2, period: 10, start: 20}, storage: {scheme: external}}");
    expect_equal(metric(database, "items.dropped"), 0);
}

TEST(hellos_from_afar_or_from_before_a_restart_are_not_missed)
{
    write_file("moves", "$ns_ at 500 \"$node_(1) setdest 113 100 1000\"\n");
    write_file("p", "id x y\n1 100 100\n2 300 100\n");
    const char *scenario =
        "{seed: %d, duration: 5500, field: {layout: file, path: p, movement: {path:"
        " moves}}, radio: {" STEADY ", range: 18, fading_db: 4}, memory: {items:"
        " 1000}, apps: {nodes: 2, period: 10, start: 540}, faults: {at: 4700, kill:"
        " 2, down_for: 5}, storage: {scheme: external}}";
    double dropped = 0;
    for (int seed = 1; seed <= 10; seed++)
        dropped += metric(run_inline(text(scenario, seed)), "items.dropped");
    expect(dropped < 100, "%g of 5,000", dropped);
}

TEST(unicasts_that_a_poor_link_loses_are_counted)
{
    const char *database = run_inline("{duration: 300, field: {cols: 2, rows: 1, spacing: 20},"
                                      " traffic: {}, radio: {" STEADY ", range: 19.5}}");
    expect_equal(sql_number(database, "SELECT total(in_range) FROM links"), 0);
    expect(metric(database, "frames.lost") > 4 * metric(database, "mac.no_ack"));
    expect(metric(database, "mac.no_ack") > 50);
}

TEST(settings_that_seldom_do_what_is_meant_get_a_warning)
{
    const char *scenario = "radio: {model: path-loss, %s}";
    expect_contains(check(text(scenario, "noise_dbm: -95")).err,
                    "s.yaml:1: radio.noise_dbm changes no link");
    expect_text(check(text(scenario, "noise_dbm: -95, power_dbm: 0")).err, "");
    expect_contains(check(text(scenario, "cutoff_dbm: -95")).err, "above the noise floor");
    write_file("g", "1 2 -50\n2 1 0\n");
    expect_contains(check("{field: {layout: links}, radio: {model: path-loss, path: g}}").err,
                    "with a gain of 0");
}

/* Node 1 looks for node 4 round the outside of the ring 1-2-3-5. But 4 hangs on a node inside the
 * ring, by a link that crosses it. */
TEST(a_walk_that_planarisation_misleads_ends_and_is_counted)
{
    write_file("nodes", "id x y\n1 0 0\n2 -6 10\n3 -20 0\n4 3 6\n5 -6 -10\n6 -12 1\n");
    const char *pairs[] = {"1 2", "2 3", "3 5", "5 1", "3 6", "6 4"};
    struct buffer gains = {.pool = test_pool};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        buffer_printf(&gains, "%s -60\n%c %c -60\n", pairs[i], pairs[i][2], pairs[i][0]);
    write_file("gains", buffer_text(&gains));
    const char *database = run_in_both_engines(
        "{duration: 100, field: {layout: file, path: nodes}, radio: {model: path-loss, path: "
        "gains},"
        " network: {root: 4}, apps: {nodes: 1, start: 20, count: 1}, storage: {scheme: external}}");
    expect_equal(metric(database, "net.planar_failures"), 3);
    expect_equal(metric(database, "net.undeliverable"), 1);
    expect(metric(database, "sends.store") < 30);
}

/* A long link can pass between a point and its nearest node. A walk from that node then ends in the
 * face beyond the link, where no query would look. */
TEST(a_walk_that_ends_astray_starts_afresh)
{
    for (int seed = 2; seed <= 5; seed++) {
        const char *database = run_inline(text(
            "{seed: %d, duration: 400, field: {layout: uniform, nodes: 70, width: 90, height: 60,"
            " connected: true}, radio: {model: path-loss, range: 18, fading_db: 3}, memory: {items:"
            " 2000}, apps: {name: t, period: 60, start: 30, stop: 250}, storage: {scheme: "
            "dynamic-dcs},"
            " collect: {kind: query, at: 300}}",
            seed));
        expect(metric(database, "retrieve.reachable_share") > 0.95, "seed %d", seed);
    }
}

TEST(both_macs_work_with_movement_mules_classes_jammers_and_captures)
{
    write_file("moves", "$ns_ at 30 \"$node_(1) setdest 35 25 1\"\n");
    for (const char *const *mac = WORDS("csma", "contikimac"); *mac; mac++) {
        test_context = text("{duration: 400, field: {cols: 4, rows: 3, movement: {path: moves}}, "
                            "radio: {model: path-loss,"
                            " range: 22, fading_db: 1, mac: %s}, classes: {name: loud, count: 2, "
                            "radio: {range: 35}},"
                            " apps: {start: 60, period: 30, count: 2}, storage: {scheme: greedy},"
                            " faults: {at: 70, until: 90, jam: {x: 5, y: 5, radius: 8}}, collect: "
                            "{kind: mule, at: 200}}",
                            *mac);
        const char *database = run_in_both_engines(test_context);
        expect_equal(metric(database, "items.delivered"), 24);
        expect(metric(database, "frames.jammed") > 0);
        expect_same_results(database, run_with(test_context, WORDS("--engine", "inline", "--force",
                                                                   "--pcap", "c.pcap")));
    }
}
