/* Links as people publish them: lists with gaps, RIOT's topologies, and surveys by channel. */
#include "tests/support/lone_node.h"
#include "tests/support/program.h"

#include "broker/world/plan.h"

/* Every change of a link, as "from>to=ratio", with "@seconds" unless it holds from the start. */
static const char *links_in(const char *scenario)
{
    const struct field *field = &plan_of(scenario)->field;
    struct buffer out = {test_pool};
    for (size_t i = 0; i < field->link_count; i++) {
        const struct given_link *link = &field->links[i];
        buffer_printf(&out, "%s%d>%d=%g", i ? " " : "", (int)link->from, (int)link->to,
                      link->ratio);
        if (link->at > 0)
            buffer_printf(&out, "@%g", to_seconds(link->at));
    }
    return buffer_text(&out);
}

static const char *scenario_for(const char *name, const char *file, const char *keys)
{
    return text("{field: {layout: links}, radio: {model: links, path: %s, %s}}",
                write_file(name, file), keys);
}

static const char *links_of(const char *file, const char *keys)
{
    return links_in(scenario_for("l", file, keys));
}

static struct result check(const char *scenario)
{
    return motebed("check", write_file("s.yaml", scenario));
}

TEST(a_diagonal_and_blank_ratios_are_passed_over)
{
    const char *file = " 5 3 \n 3 3 0\n 3 4 0.25\n 4 4 1\n 4 3 0.5\n 3 6\n";
    expect_text(links_of(file, ""), "3>4=0.25 4>3=0.5");
    const char *warnings = check(scenario_for("l", file, "")).err;
    expect_contains(warnings, "l:1: passed over 2 rows with no ratio");
    expect_contains(warnings, "l:4: passed over 1 row from a node to itself");
    expect_refusal(check(scenario_for("l", "src,dst,pdr\n1,2,\n", "")), "l:2: the row has no pdr");
}

TEST(links_may_name_their_nodes_in_words)
{
    expect_text(links_of("oak elm\nelm oak\n", ""), "1>2=1 2>1=1");
    expect_text(links_of("oak,elm\nash,oak\n", ""), "1>2=1 3>1=1");
    expect_text(links_of("to;from\noak;elm\n", ""), "1>2=1");
    expect_text(links_of("oak elm 0.5\n", ""), "1>2=0.5");
    expect_refusal(check(scenario_for("l", "u v\noak elm\n", "")), "in radio.columns");
    expect_text(links_of("7 -80 8 0.5\n", "columns: [dst, rssi, src, pdr]"), "8>7=0.5");
}

TEST(a_comment_does_not_hide_the_ratios)
{
    expect_text(links_of("# links from to\n1 2 1\n2 3 0.5\n", ""), "1>2=1 2>3=0.5");
    expect_text(links_of("# source destination quality\n1 2 0.5\n", ""), "1>2=0.5");
    expect_text(links_of("# src dst rssi\n1 2 -80\n", ""), "1>2=1");
}

TEST(a_heading_with_a_remark_is_matched_as_a_whole)
{
    expect_refusal(check(scenario_for("l", "src (id) dst (id)\n1 2\n", "")), "in radio.columns");
    expect_text(links_of("src dst pdr (0-1)\n1 2 0.5\n", ""), "1>2=0.5");
}

TEST(links_of_unknown_nodes_are_passed_over_on_request)
{
    write_file("l", "0 1 0.5\n1 2 0.25\n2 3 1\n");
    const char *format = "{field: {cols: 2, rows: 1}, radio: {model: links, path: l, %s}}";
    expect_refusal(check(text(format, "")), "radio.skip_strays passes over");
    expect_text(links_in(text(format, "skip_strays: true")), "1>2=0.25");
    expect_contains(check(text(format, "skip_strays: true")).err, "l:1: passed over 2 rows");
    write_file("l", "0 1 0.5\n");
    expect_refusal(check(text(format, "skip_strays: true")), "no link joins two nodes");
}

TEST(a_line_of_riots_topology_links_both_ways)
{
    const char *file = "# from to\nA := 02:00\nA\tB\nB\tC 0.75\nA C\t0.5\t0.25\n";
    expect_text(links_in(scenario_for("a.topo", file, "")),
                "1>2=1 2>1=1 2>3=0.75 3>2=0.75 1>3=0.5 3>1=0.25");
    expect_text(links_in(scenario_for("a.topo", "1 2 0.5\n2 1 0.25\n2 3 1\n", "")),
                "1>2=0.5 2>1=0.25 2>3=1");
    expect_refusal(check(scenario_for("a.topo", "A B\nB C 1 80\n", "")), "a.topo:2: the weight is");
}

TEST(gains_in_decibels_are_not_taken_for_ratios)
{
    expect_refusal(check(scenario_for("l", "gain 4 5 -71.2\nnoise 4 -98 3\n", "")),
                   "these are gains in dB, for `radio.model: path-loss`");
    expect_refusal(check(scenario_for("l", "4 5 -71.2\n", "")), "a signal strength in dB");
    expect_refusal(check(scenario_for("l", "nodes:\n  - id: 1\n", "")), "Links are read from");
}

static const char *k7(const char *rows)
{
    return text("{\"channels\": [11, 12, 13, 14]}\ntime,src,dst,channel,pdr\n%s", rows);
}

TEST(a_silent_channel_counts_in_the_mean)
{
    const char *file = k7("0,1,2,11,1\n0,2,1,,0.5\n30,1,2,12,0.5\n");
    expect_text(links_of(file, ""), "1>2=0.375 2>1=0.5");
    expect_text(links_of(file, "channel: 12"), "2>1=0.5 1>2=0.5");
    expect_refusal(check(scenario_for("l", file, "channel: 15")), "no links on that radio.channel");
    expect_contains(check(scenario_for("l", "1 2 1\n", "channel: 15")).err, "has no effect");
}

TEST(only_the_first_round_of_a_survey_holds_from_the_start)
{
    expect_text(
        links_of(k7("0,1,2,11,1\n5,2,1,11,1\n60,1,2,11,0.5\n90,1,3,11,1\n99,1,3,12,1\n"), ""),
        "1>2=0.25 2>1=0.25 1>3=0.25 1>2=0.125@60 1>3=0.5@90");
}

TEST(the_older_dialects_means_do_not_hide_its_channels)
{
    const char *file = k7("0,1,2,[11;12;13;14],0.25\n0,1,2,[11],0\n0,1,2,[12],0\n0,1,2,[13],0\n"
                          "9,1,2,[14],1\n60,1,2,[11;12;13;14],0\n");
    expect_text(links_of(file, ""), "1>2=0.25 1>2=0@60");
    expect_text(links_of(file, "channel: 14"), "1>2=1 1>2=0@60");
}

static const char *cooja(const char *medium, const char *radio)
{
    const char *mote =
        "<mote><interface_config>a.Position<x>%d</x><y>0</y></interface_config></mote>";
    write_file("c", text("<simconf><simulation>\n<radiomedium>%s</radiomedium>%s%s</simulation>"
                         "</simconf>",
                         medium, text(mote, 0), text(mote, 8)));
    return text("{field: {layout: file, path: c}, radio: {%s}}", radio);
}

TEST(coojas_edges_by_channel_give_one_link)
{
    const char *edge = "<edge><source>%d</source><dest>a.R<radio>%d</radio><ratio>%g</ratio>"
                       "<channel>%d</channel></dest></edge>";
    const char *medium = text("a.DirectedGraphMedium%s%s%s", text(edge, 1, 2, 0.75, 11),
                              text(edge, 1, 2, 0.25, 26), text(edge, 2, 1, 0.4, -1));
    expect_text(links_in(cooja(medium, "")), "1>2=0.5 2>1=0.4");
    expect_text(links_in(cooja(medium, "channel: 26")), "1>2=0.25 2>1=0.4");
    expect_text(check(cooja(medium, "channel: 26")).err, "");
    expect_contains(check(cooja("a.UDGM", "channel: 26")).err, "radio.channel has no effect");
}

TEST(a_range_of_0_in_cooja_needs_one_from_the_scenario)
{
    const char *medium = "a.UDGM<transmitting_range>0.0</transmitting_range>"
                         "<interference_range>0.0</interference_range>";
    expect_refusal(check(cooja(medium, "")), "c:2: transmitting_range is 0");
    expect_equal(plan_of(cooja(medium, "range: 8"))->field.linked_pairs, 1);
}
