/* Classes of nodes, faults that last or repeat, and phenomena. */
#include "tests/support/random_scenario.h"
#include "tests/support/rows.h"

#include <math.h>

static struct result check(const char *scenario)
{
    return motebed("check", write_file("s.yaml", scenario));
}

TEST(a_class_is_chosen_by_list_count_share_or_column)
{
    write_file("p.csv", "id,x,y,kind\n1,0,0,a\n2,5,0,a\n3,10,0,gw\n4,15,0,a\n5,20,0,a\n6,25,0,a\n"
                        "7,0,5,a\n8,5,5,a\n9,10,5,gw\n10,15,5,a\n");
    const char *database = run_inline("{field: {layout: file, path: p.csv}, classes: [{name: many, "
                                      "share: 0.3}, {name: one, count: 1},"
                                      " {name: gw, column: kind}, {name: listed, nodes: [1, 2]}]}");
    expect_text(sql(database, "SELECT class, count(*) FROM nodes GROUP BY 1"),
                "|2\ngw|2\nlisted|2\nmany|3\none|1");
    expect_text(sql(database, "SELECT group_concat(id) FROM nodes WHERE class IN ('gw', 'listed')"),
                "1,2,3,9");
}

TEST(a_class_has_its_own_memory_battery_and_start)
{
    const char *database = run_in_both_engines(
        "{duration: 40, field: {cols: 4, rows: 1}, memory: {items: 5}, apps: {period: 1},"
        " storage: {scheme: local}, classes: [{name: big, nodes: 1, memory: {items: 9}},"
        " {name: weak, nodes: 2, radio: {energy: {battery_j: 0.564}}}, {name: late, nodes: 3, "
        "start: 30}]}");
    expect_text(sql(database, "SELECT node, count(*) FROM copies GROUP BY 1"),
                "1|9\n2|5\n3|5\n4|5");
    expect_text(sql(database, "SELECT id, cause, round(died_us / 1e6) FROM nodes WHERE died_us"),
                "2|battery|10.0");
    expect_text(sql(database, "SELECT node, up_us, cause FROM outages"), "3|30000000|not started");
    expect_text(
        sql(database, "SELECT count(*), min(created_us) >= 30e6 FROM items WHERE source = 3"),
        "10|1");
    expect_near(sql_number(database, "SELECT joules FROM energy WHERE node = 3"), 0.564, 0.001);
}

TEST(every_scheme_delivers_over_one_way_links)
{
    size_t count;
    const char **schemes = every_scheme(&count);
    EACH_SEED (seed, count) {
        const char *scheme = schemes[seed % count];
        test_context = text(
            "{seed: %d, duration: 400, field: {cols: 7, rows: 6}, radio: {range: 15, loss: 0.05},"
            " classes: {name: loud, share: 0.25, radio: {range: 35}}, network: {ztree: {fit: "
            "true}},"
            " apps: {producers: 10, start: 60, period: 50, count: 3}, storage: {scheme: %s},"
            " collect: {at: 330, from: 1}}",
            (int)seed, strcmp(scheme, "scatter") == 0 ? "scatter, blast: 15" : scheme);
        if (strcmp(scheme, "none") == 0)
            continue;
        const char *database = run_inline(test_context);
        expect(sql_number(database, "SELECT count(*) FROM (SELECT sender, receiver FROM links "
                                    "EXCEPT SELECT receiver, sender FROM links)") > 50);
        expect_equal(metric(database, "items.retrieved"), 30);
    }
}

TEST(a_vehicle_exists_only_on_its_journey)
{
    write_file("sumo.tcl", "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n"
                           "$ns_ at 0.0 \"$node_(0) setdest 10 0 0.5\"\n"
                           "$node_(1) set X_ 0\n$node_(1) set Y_ 5\n"
                           "$ns_ at 10.0 \"$node_(1) setdest 10 5 0.5\"\n");
    const char *database = run_in_both_engines(
        "{duration: 40, field: {cols: 2, rows: 1, movement: {path: sumo.tcl, present: en-route}},"
        " apps: {period: 1}, storage: {scheme: neighbourhood}}");
    expect_text(sql(database, "SELECT id, cause, died_us FROM nodes"),
                "1|left|20000000\n2|left|30000000");
    expect_text(
        sql(database, "SELECT source, count(*), min(created_us) / 1000000 FROM items GROUP BY 1"),
        "1|20|0\n2|20|10");
    expect_text(sql(database, "SELECT count(*) FROM copies WHERE node != item_id / 1000000000"),
                "20");
}

TEST(random_bombs_follow_the_seed_and_repeat)
{
    const char *form =
        "{seed: %d, faults: {at: 5, every: 10, until: 45, bomb: {x: random, y: 30, side: 15}}}";
    const char *query = "SELECT group_concat(x) FROM faults";
    const char *database = run_in_both_engines(text(form, 1));
    expect_text(sql(database, "SELECT count(DISTINCT x), min(x) >= 0, max(x) <= 100, avg(y), "
                              "group_concat(at_us / 1000000) FROM faults"),
                "5|1|1|30.0|5,15,25,35,45");
    expect(strcmp(sql(database, "%s", query), sql(run_inline(text(form, 2)), "%s", query)) != 0);
}

TEST(a_fire_takes_each_node_when_its_front_arrives)
{
    const char *database =
        run_in_both_engines("faults: {at: 10, fire: {x: 32, y: 41, speed: 2, radius: 27}}");
    EACH_ROW (row, database, "SELECT x, y, died_us, cause FROM nodes") {
        double metres = hypot(real(row, 0) - 32, real(row, 1) - 41);
        expect_text(words(row, 3), metres <= 27 ? "fire" : "");
        expect_near(real(row, 2), metres <= 27 ? 1e6 * (10 + metres / 2) : 0, 1);
    }
}

TEST(a_jammer_makes_a_partition_that_heals)
{
    const char *database = run_in_both_engines(
        "{duration: 200, field: {cols: 5, rows: 1}, network: {beacon: 5}, storage: {scheme: local},"
        " apps: {count: 1, period: 1}, faults: {at: 20, until: 100, jam: {x: 25, y: 5, radius: 3}},"
        " collect: [{at: 30, from: 1}, {at: 150, from: 1}]}");
    expect_text(
        sql(database, "SELECT available, reachable, found FROM request_outcomes ORDER BY at_us"),
        "5|2|2.0\n5|5|5.0");
    expect(metric(database, "frames.jammed") > 0);
    expect_equal(metric(database, "nodes.alive"), 5);
    expect_equal(metric(database, "field.parts"), 1);
}

TEST(a_fault_that_can_hit_nobody_gets_a_warning)
{
    for (const char *const *fault = WORDS(
             "bomb: {x: 500, y: 5, side: 9}", "jam: {x: 0, y: 0, radius: 2}",
             "fire: {x: -100, y: 0, speed: 1}", "kill: []", "bomb: {x: 500, y: random, side: 5}",
             "churn: {mean_up: 1, class: a}, until: 5}\nclasses: {name: a, count: 2, start: 6");
         *fault; fault++)
        expect_contains(check(text("faults:\n- {at: 1, %s}", *fault)).err,
                        "s.yaml:2: faults[0] can hit nobody");
    expect_text(check("faults: {at: 1, fire: {x: -10, y: 0, speed: 1}}").err, "");
}

static const char *const heat =
    "phenomena: {name: heat, base: 20, sources: [{x: 10, y: 10, peak: 100, sigma: 15, start: 10, "
    "stop: 30}, {x: 0, y: 40, peak: -50, sigma: 10, to: {x: 60, y: 40}, speed: 2}]}";

static double heat_at(double x, double y, double seconds)
{
    double first = hypot(x - 10, y - 10), second = hypot(x - fmin(2 * seconds, 60), y - 40);
    return 20 + (seconds >= 10 && seconds < 30) * 100 * exp(-first * first / 450) -
           50 * exp(-second * second / 200);
}

TEST(a_reading_carries_the_value_of_its_place_and_time)
{
    const char *database = run_in_both_engines(text(
        "{duration: 40, field: {cols: 5, rows: 5}, %s, apps: {senses: heat, period: 3}}", heat));
    expect(metric(database, "items.sensed") > 300);
    EACH_ROW (row, database,
              "SELECT x, y, created_us, value, data FROM items, nodes ON nodes.id = source") {
        expect_near(real(row, 3), heat_at(real(row, 0), real(row, 1), real(row, 2) / 1e6), 1e-4);
        float carried;
        memcpy(&carried, blob(row, 4).data, sizeof carried);
        expect_near(carried, real(row, 3), 1e-5);
    }
}

TEST(a_threshold_keeps_only_the_samples_beyond_it)
{
    const char *form =
        "{duration: 40, field: {cols: 5, rows: 5}, %s, apps: {senses: heat, period: 3%s}}";
    const char *query = "SELECT source, created_us, value FROM items WHERE %s ORDER BY 1, 2";
    const char *all = run_inline(text(form, heat, ""));
    const char *hot = run_inline(text(form, heat, ", above: 50"));
    expect(metric(hot, "items.sensed") > 10);
    expect_text(sql(hot, query, "1"), sql(all, query, "value > 50"));
    expect_equal(metric(hot, "samples.tested"), metric(all, "items.sensed"));
}

TEST(the_nodes_select_by_value_and_region_in_every_scheme)
{
    size_t count;
    const char **schemes = every_scheme(&count);
    EACH_SEED (seed, count) {
        const char *scheme = schemes[seed % count];
        if (strcmp(scheme, "none") == 0)
            continue;
        test_context = text(
            "{seed: %d, duration: 300, field: {cols: 5, rows: 5}, %s, storage: {scheme: %s%s},"
            " network: {ztree: {fit: true}}, apps: {senses: heat, start: 20, period: 8, count: 2},"
            " collect: {at: 200, from: 25, values: [30, 100], region: {x: 5, y: 5, radius: 21}}}",
            (int)seed, heat, scheme,
            strcmp(scheme, "scatter") == 0 ? ", blast: 10, coding: {n: 2, m: 3}" : "");
        const char *database = run_inline(test_context);
        const char *wanted =
            sql(database, "SELECT i.id FROM items AS i, nodes AS n ON n.id = source "
                          "WHERE value BETWEEN 30 AND 100 AND "
                          "(x - 5) * (x - 5) + (y - 5) * (y - 5) <= 441 ORDER BY 1");
        expect(*wanted);
        expect_text(
            sql(database, "SELECT DISTINCT item_id FROM retrievals WHERE request_id ORDER BY 1"),
            wanted);
    }
}

TEST(a_selective_query_sends_fewer_frames)
{
    const char *form = "{duration: 100, field: {cols: 5, rows: 5}, %s, storage: {scheme: local},"
                       " apps: {senses: heat, period: 1, stop: 40}, collect: {at: 50, from: 25%s}}";
    expect(metric(run_inline(text(form, heat, ", values: [100, 200]")), "sends.retrieve") <
           metric(run_inline(text(form, heat, "")), "sends.retrieve") / 2);
}

TEST(a_column_of_a_readings_file_gives_the_value)
{
    write_file("r.csv", "time,node,temp\n1,1,17.5\n2,2,31\n3,1,n/a\n4,2,44.25\n");
    const char *database = run_in_both_engines(
        "{field: {cols: 3, rows: 1}, apps: {readings: {path: r.csv, value: temp}},"
        " storage: {scheme: local}, collect: {at: 20, from: 3, values: [30, 40]}}");
    expect_text(sql(database, "SELECT value FROM items ORDER BY created_us"),
                "17.5\n31.0\n\n44.25");
    expect_text(sql(database, "SELECT item_id FROM retrievals"), "2000000001");
}

TEST(bad_settings_are_refused_with_their_line)
{
    static const char *const cases[][2] = {
        {"faults: {at: 1, churn: {mean_up: 5}, down_for: 1}", "give churn.mean_down"},
        {"faults: {at: 1, jam: {x: 1, y: 1, radius: 9}, down_for: 1}", "jamming ends at `until`"},
        {"faults: {at: 1, kill: 1, until: 9}", "until goes with every"},
        {"faults: {at: 9, until: 3, churn: {mean_up: 5}}", "until"},
        {"faults: {at: 1, every: 2, fire: {x: 1, y: 1, speed: 1}}", "every goes with"},
        {"faults: {at: 1, bomb: {x: anywhere, y: 1, side: 1}}", "random"},
        {"faults: {at: 1, churn: {mean_up: 5, class: lost}}", "lost"},
        {"faults: {at: 1, churn: {mean_up: 5, spare: 99}}", "99"},
        {"classes: [{name: a, nodes: 1}, {name: b, nodes: 1}]", "node 1"},
        {"classes: [{name: a, count: 1}, {name: a, count: 1}]", "a"},
        {"classes: {name: a, count: 81}", "only 80 have no class"},
        {"classes: {name: a, column: kind}", "needs field.layout: file"},
        {"classes: {name: a, count: 1, memory: {bytes: 9}}", "must be given in items"},
        {"apps: {senses: cold}", "cold"},
        {"apps: {above: 3}", "needs a value"},
        {"collect: {at: 1, values: [1, 2]}", "have no values"},
        {"collect: {at: 1, region: {x: 1, y: 1}}", "radius"},
        {"phenomena: {name: p, sources: {x: 1, y: 1, peak: 1, sigma: 1, to: {x: 2, y: 2}}}",
         "speed"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context = cases[i][0];
        struct result result = check(text("seed: 1\n%s\n", cases[i][0]));
        expect_refusal(result, "s.yaml:2: ");
        expect_refusal(result, cases[i][1]);
    }
}
