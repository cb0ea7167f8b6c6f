/* Fields from other tools, and readings from users' tables. */
#include "tests/support/program.h"

static const char *scenario_for(const char *file, const char *more)
{
    write_file("f", file);
    return write_file("s.yaml", text("{field: {layout: file, path: f}, duration: 1, %s}", more));
}

static const char *nodes_of(const char *file)
{
    return sql(run_inline(read_file(scenario_for(file, "seed: 1"))),
               "SELECT id, label, x, y, z FROM nodes");
}

static const char *cooja(const char *medium, const char *motes)
{
    return text(
        "<?xml version='1.0'?>\n<simconf><simulation><randomseed>generated</randomseed>\n"
        "<radiomedium>%s</radiomedium>\n%s</simulation>\n"
        "<plugin>a.TimeLine<plugin_config><mote>0</mote></plugin_config></plugin></simconf>",
        medium, motes);
}

static const char old_motes[] =
    "<motetype>a.Sky<commands>touch ran</commands></motetype>"
    "<mote>a.SkyMote<interface_config>se.sics.cooja.interfaces.Position<x>1.5</x><y>-2E1</y><z>3</"
    "z>"
    "</interface_config><interface_config>a.MspMoteID<id>7</id></interface_config></mote>\n"
    "<mote><interface_config>a.ContikiMoteID<id> 3 </id></interface_config><interface_config>\n"
    "a.Position\n<x>0</x><y>0</y></interface_config></mote>";

static const char new_motes[] =
    "<motetype>a.T<mote><interface_config>a.Position<pos x='1.5' y='-20' z='3'/></interface_config>"
    "<interface_config>a.MoteID<id>7</id></interface_config></mote></motetype><motetype><mote>"
    "<interface_config>a.Position<pos x='0' y='0'/></interface_config>"
    "<interface_config>a.MoteID<id>3</id></interface_config></mote></motetype>";

TEST(cooja_files_of_every_generation_read_alike)
{
    for (const char *const *motes = WORDS(old_motes, new_motes); *motes; motes++)
        expect_text(nodes_of(cooja("a.UDGM", *motes)), "3||0.0|0.0|0.0\n7||1.5|-20.0|3.0");
    expect(!file_exists("ran"));
}

static const char *radio_of(const char *medium, const char *radio)
{
    const char *scenario = scenario_for(cooja(medium, new_motes), text("radio: {%s}", radio));
    const struct value *found =
        value_find(parse_json(succeeded(motebed("check", scenario, "--json"))), "settings.radio");
    return text("%s %s %s", value_text(found, "range"), value_text(found, "interference_range"),
                value_text(found, "loss"));
}

TEST(the_scenario_overrides_the_radio_of_a_cooja_file)
{
    const char *disk = "a.UDGM<transmitting_range>7</transmitting_range>"
                       "<interference_range>9</interference_range>";
    expect_text(radio_of(disk, ""), "7 9 0");
    expect_text(radio_of(disk, "range: 15"), "15 15 0");
    expect_text(radio_of(disk, "interference_range: 8"), "7 8 0");
    expect_text(radio_of("a.UDGMConstantLoss<success_ratio_rx>0.75</success_ratio_rx>", ""),
                "50 100 0.25");
    expect_contains(motebed("check", scenario_for(cooja("a.MRM", new_motes), "seed: 1")).err,
                    "f:3: this MRM medium has no counterpart");

    scenario_for(cooja("a.DirectedGraphMedium<edge><source>7</source><dest>a.Radio<radio>3</radio>"
                       "<ratio>0.5</ratio></dest></edge>",
                       new_motes),
                 "seed: 1");
    expect_text(sql(run_inline(read_file("s.yaml")), "SELECT sender, receiver FROM links"), "7|3");
}

TEST(iotlab_nodes_keep_their_numbers)
{
    const char *file =
        "{\"items\":[{\"network_address\":\"m3-6.a.iot-lab.info\",\"y\":\"2\",\"x\":1},"
        "\n\t{\"network_address\":\"m3-9.a.iot-lab.info\",\"x\":\" \",\"y\":null}]}";
    expect_text(nodes_of(file), "6|m3-6.a.iot-lab.info|1.0|2.0|0.0");
    expect_contains(motebed("check", "s.yaml").err, "coordinates: 1 of 2 nodes, first m3-9");
    expect_text(
        nodes_of("[{network_address: m3-6.a, x: 0, y: 0}, {network_address: a8-6.a, x: 1, y: 0}]"),
        "1|m3-6.a|0.0|0.0|0.0\n2|a8-6.a|1.0|0.0|0.0");
}

TEST(a_table_may_have_units_or_no_ids_and_a_guessed_encoding_is_shown)
{
    expect_text(nodes_of("id,x,y\n,[m],[m]\n4,1,2\n"), "4||1.0|2.0|0.0");
    expect_text(nodes_of("id,x,y\n,1,2\n,3,4\n"), "1||1.0|2.0|0.0\n2||3.0|4.0|0.0");
    expect_contains(motebed("check", scenario_for("id,x,y\ncaf\xe9,1,2\n", "seed: 1")).err,
                    "f:2: this is not UTF-8; as Windows-1252 it reads \"café\"");
}

TEST(a_bad_file_is_named)
{
    const char *const mistakes[][2] = {
        {"<!DOCTYPE a [<!ENTITY e SYSTEM 'f'>]>\n<a>&e;</a>", "f:1: a DOCTYPE that declares"},
        {"<a>\n<b></a>", "f:2: not valid XML"},
        {"<a></a>", "has no <simulation>"},
        {succeeded(shell("yes '<a>' | head -99; echo '</a>'")),
         "f:65: past the limit of 64 levels"},
        {cooja("a.UDGM", "<mote/>"), "f:4: the mote has no position"},
        {cooja("a.UDGM", ""), "places no nodes"},
        {cooja("a.UDGM", text("%s\n%s", new_motes, new_motes)), "f:5: duplicate id 7; line 4"},
        {cooja("a.UDGM<success_ratio_rx>2</success_ratio_rx>", new_motes), "from 0 to 1"},
        {"[{\"id\": 1, \"x\": 1,\n\"y\": \"NaN\"}]", "f:2: y is \"NaN\""},
        {"id,x,y\n1,1,2\nTotal,1,2\n", "f:3: \"Total\" looks like a summary"},
        {"id,x,y\n,cm,cm\n1,1,2\n", "f:2: the unit is cm"},
        {"id,x,y\n-,-,-\n1,1,2\n", "not a number; if this row gives units, remove it"},
        {"id,x,y\n1,1,2\n,1,2\n", "f:3: the row has no id"},
        {"id,x,y\ncafé,1,2\nb\xff,1,2\n", "f:3: this is not valid UTF-8"},
        {succeeded(shell("seq -f '%%g 0 0' 65534")), "f:65534: a field has at most 65533 nodes"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        expect_refusal(motebed("check", scenario_for(mistakes[i][0], "seed: 1")), mistakes[i][1]);
}

static const char from_table[] =
    "{field: {cols: 3, rows: 1}, duration: 20, storage: {scheme: greedy},"
    " apps: {start: 1, readings: {path: r.csv, node: Station, time: when}},"
    " faults: {at: 15, kill: 3}}";

TEST(nodes_sense_their_own_rows_at_their_times)
{
    write_file("r.csv", "Greenhouse\r\nWhen;°C;station;note\r\n2021-05-01T10:00:05Z;21,50;1;\r\n"
                        "2021-05-01 12:00:00+02:00;-3;3;\"wet, \"\"cold\"\"\"\r\n"
                        "2021-05-01 10:00:02.5;7,25;1;ok\r\n");
    const char *database = run_in_both_engines(from_table);
    expect_text(sql(database, "SELECT line FROM headers"), "When,°C,station,note");
    expect_text(sql(database, "SELECT source, created_us, survives, line FROM readings ORDER BY 2"),
                "3|1000000|0|2021-05-01 12:00:00+02:00,-3,3,\"wet, \"\"cold\"\"\"\n"
                "1|3500000|1|2021-05-01 10:00:02.5,7.25,1,ok\n"
                "1|6000000|1|2021-05-01T10:00:05Z,21.50,1,");
    expect_text(succeeded(motebed("query", database, "readings")),
                "line\nWhen,°C,station,note\n2021-05-01 10:00:02.5,7.25,1,ok\n"
                "2021-05-01T10:00:05Z,21.50,1,\n");
    expect_contains(succeeded(motebed("query", database, "readings", "which=lost")), "wet");
}

TEST(a_bad_reading_is_named)
{
    const char *const mistakes[][2] = {
        {"when,station,t\n0,1,5\n1,4,5\n", "r.csv:3: the field has no node \"4\""},
        {"when,station,t\n0,1,5\n1,2\n", "r.csv:3: the row has 2 cells, but the header has 3"},
        {"when,station,t\nnoon,1,5\n", "r.csv:2: when is \"noon\""},
        {"0,1\n", "expected a header with the columns `Station when`"},
        {text("when,station,t\n0,1,%01024d\n", 0), "r.csv:2: the row has 1028 bytes"},
    };
    write_file("s.yaml", from_table);
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        write_file("r.csv", mistakes[i][0]);
        expect_refusal(motebed("check", "s.yaml"), mistakes[i][1]);
    }
    write_file("r.csv", "when,station\n45444.25,1\n");
    expect_contains(motebed("check", "s.yaml").err, "a spreadsheet's count of days");
}
