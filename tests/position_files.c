/* Positions as people publish them: in degrees, without a header, and in JSON of several shapes. */
#include "tests/support/program.h"

#include <math.h>

static const char *scenario_for(const char *file, const char *keys)
{
    write_file("f", file);
    return text("{field: {layout: file, path: f, %s}, duration: 1, radio: {range: 1000}}", keys);
}

static struct result check(const char *file, const char *keys)
{
    return motebed("check", write_file("s.yaml", scenario_for(file, keys)));
}

static const char *nodes_of(const char *file, const char *keys)
{
    return sql(run_inline(scenario_for(file, keys)), "SELECT id, label, x, y, z FROM nodes");
}

static const char two_nodes[] = "1||0.5|2.0|0.0\n2||6.0|3.5|0.0";

TEST(headers_are_found_however_people_word_them)
{
    const char *const *files = WORDS(
        "mote x_location y_location\n1 0.5 2\n2 6 3.5\n", "locationY,locationX\n2,0.5\n3.5,6\n",
        "Easting (m);Northing_m\n0,5;2\n6;3,5\n", "id x (m) y (m)\n1 0.5 2\n2 6 3.5\n",
        "# y [m], x [m]\n2 0.5\n3.5 6\n", "# Columns: id floor x y\n1 9 0.5 2\n2 9 6 3.5\n",
        "% y x id\n2 0.5 1\n3.5 6 2\n", "// y x\n2 0.5\n3.5 6\n", "id,x,y,z\n1,0.5,2,\n2,6,3.5,\n",
        "# y and x, metres\n1 0.5 2 0\n2 6 3.5 0\n", "```csv\nx,y\n0.5,2\n6,3.5\n```\n",
        "id,lat,lon,x,y\n1,9,9,0.5,2\n2,8,8,6,3.5\n");
    for (; *files; files++) {
        test_context = *files;
        expect_text(nodes_of(*files, ""), two_nodes);
    }
}

TEST(a_comment_that_only_mentions_x_and_y_is_no_header)
{
    const char *const *comments = WORDS("x y coordinates", "x, y, metres", "Lab: x y (m)");
    for (; *comments; comments++)
        expect_text(nodes_of(text("# %s\n1 0.5 2\n2 6 3.5\n", *comments), ""), two_nodes);
    expect_text(nodes_of("# node positions x y\n1 0.5 2 0\n2 6 3.5 0\n", ""), two_nodes);
    expect_text(nodes_of("# id x y links\n1 0.5 2 7\n2 6 3.5 7\n", ""), two_nodes);
    expect_contains(check("# x y floor\n1 0.5 2\n", "").err, "f:1: this comment is taken for the");
}

TEST(another_unit_never_passes_for_metres)
{
    expect_refusal(check("id x (cm) y (cm)\n1 1 2\n2 300 400\n", ""), "convert \"y (cm)\"");
    expect_refusal(check("# id x_km y_km\n1 1 2\n2 3 4\n", ""), "convert \"y_km\"");
    expect_refusal(check("id x (rods) y (rods)\n1 1 2\n", ""), "f:1: this is neither a row");
    expect_refusal(check("x,y,z\nm,m,cm\n1,2,150\n", ""), "f:2: the unit is cm");
    expect_text(nodes_of("# x (ft) y (ft)\n0.5 2\n6 3.5\n", "columns: [x, y]"), two_nodes);
}

TEST(a_table_without_a_header_is_read_by_what_its_columns_hold)
{
    expect_text(nodes_of("0.5 2\n6 3.5\n", ""), two_nodes);
    expect_text(nodes_of("0,5 2,0\n6,0 3,5\n", ""), two_nodes);
    expect_text(nodes_of("0.5 2 0\n6 3.5 0\n", ""), two_nodes);
    expect_contains(check("0.5 2 0\n6 3.5 0\n", "").err, "f:1: the columns are taken for `x y z`");
    expect_contains(check("12 2 7\n340 3 9\n", "").err, "taken for `id x y`, although");
    expect_contains(check("10 20 1 1\n35 25 1 2\n", "").err, "the last looks more like ids");
    expect_contains(check("1,0.5,\n2,6,\n3,4,\n", "").err, "`x y`, although the first could");
    expect_text(check("0 0\n1 0\n2 0\n", "").err, "");
    expect_text(check("2 2 7\n1 3 9\n", "").err, "");

    const char *const *ambiguous =
        WORDS("10 20 1\n30 25 1\n50 40 1\n", "0 0 0\n15 0 0\n", "10.0 2.0 1.0\n30.0 4.0 2.0\n",
              "0.5 2 1\n6 3.5 2\n", "0.5 2 1 1\n6 3.5 1 2\n", "#N/A 2 0.5\n6.5 3 0.5\n");
    for (; *ambiguous; ambiguous++) {
        test_context = *ambiguous;
        expect_refusal(check(*ambiguous, ""), "f:1: without a header, the columns could be");
    }
    expect_text(nodes_of("0.5 2 1\n6 3.5 2\n", "columns: [x, y, id]"), two_nodes);
}

TEST(columns_names_a_table_and_check_shows_what_was_taken)
{
    const char *file = "1,relay,0.5,2,hall\n2,leaf,6,3.5,hall\n";
    expect_refusal(check(file, ""), "add a header, or name the columns in order in field.columns");
    expect_text(nodes_of(file, "columns: [id, type, x, y]"), two_nodes);
    expect_contains(check(file, "columns: [mote, type, x, y]").out,
                    "\"columns\": {\"id\": \"mote\", \"x\": \"x\", \"y\": \"y\"}, "
                    "\"ignored\": [\"type\", \"column 5\"]");
    expect_refusal(check(file, "columns: [id, type, x]"),
                   "s.yaml:1: field.columns has no column y");
    expect_refusal(check(file, "columns: [x, y, x]"), "more than one column x");

    file = "Hochwert;Rechtswert\n2;0,5\n3,5;6\n";
    expect_text(nodes_of(file, "columns: [y, x]"), two_nodes);
    expect_contains(check(file, "columns: [y, x]").err, "f:1: this row is taken for a header");
    expect_text(nodes_of(text("Our lab\n\n%s", file), "columns: [y, x]"), two_nodes);

    expect_refusal(check(file, "columns: y x"), "write a list");
    expect_refusal(check("Our lab\n1 0.5 2\n", ""), "If it is a title, begin it with #");
    expect_refusal(check("0.5 2 oak\n6 3.5 elm\n", ""), "name them in field.columns");
}

static double metres_apart(const char *file)
{
    return sqrt(sql_number(run_inline(scenario_for(file, "")),
                           "SELECT (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)"
                           " FROM nodes AS a, nodes AS b WHERE a.id = 1 AND b.id = 2"));
}

/* In WGS 84 a degree of latitude is 110,574 m at the equator, 111,412 m at 60° and 111,694 m at a
 * pole. One of longitude is 111,319 m at the equator and 55,800 m at 60°. */
TEST(degrees_become_metres_anywhere_on_the_earth)
{
    expect_near(metres_apart("lat,lon\n0,30\n0.01,30\n"), 1105.74, 0.01);
    expect_near(metres_apart("lat,lon\n-59.995,-70\n-60.005,-70\n"), 1114.12, 0.01);
    expect_near(metres_apart("Longitude (deg),Latitude (deg)\n5,60\n5.01,60\n"), 558.00, 0.01);
    expect_near(metres_apart("Lat (°N),Lon (°E)\n60,5\n60,5.01\n"), 558.00, 0.01);
    expect_near(metres_apart("lng lat\n179.995 0\n-179.995 0\n"), 1113.19, 0.01);
    expect_near(metres_apart("lon,lat\n0,89.995\n180,89.995\n"), 1116.94, 0.01);
    expect_near(metres_apart("x,y\ndeg,deg\n5,60\n5.01,60\n"), 558.00, 0.01);

    expect_text(nodes_of("lat,lon,alt\n43,10,12.5\n", ""), "1||0.0|0.0|12.5");

    expect_refusal(check("lat,lon\n120,30\n", ""), "f:2: longitude 30 and latitude 120 are not on");
    expect_refusal(check("lat,lon\n43,10\n0,0\n43,10.1\n", ""), "f:3: longitude 0 and latitude 0");
}

TEST(degrees_that_pass_for_metres_get_a_warning)
{
    const char *file = "id,x,y\n1,30.001,0.001\n2,30.002,0.001\n3,30.001,0.002\n";
    expect_contains(check(file, "").err, "f:2: the coordinates are read as metres, but look like");
    expect_text(check(file, "units: metres").err, "");
    expect_text(nodes_of(file, "units: degrees"),
                "1||0.0|0.0|0.0\n2||111.319|0.0|0.0\n3||0.0|110.574|0.0");
    expect_text(check("id,x,y\n1,30,20\n2,31.5,21\n", "").err, "");
}

static const char *collection(const char *before, const char *second_geometry)
{
    return text("{\"type\":\"FeatureCollection\",%s\"features\":["
                "{\"properties\":{\"Name\":\"oak \\ud83c\\udf33\"},"
                "\"geometry\":{\"type\":\"Point\",\"coordinates\":[30.001,0,4]}},"
                "{\"id\":\"gate\",\"geometry\":%s},{\"geometry\":{\"type\":\"Polygon\"}}]}",
                before, second_geometry);
}

TEST(geojson_points_are_nodes)
{
    const char *point = "{\"type\":\"MultiPoint\",\"coordinates\":[[30,0]]}";
    expect_text(nodes_of(collection("", point), ""), "1|oak 🌳|111.319|0.0|4.0\n2|gate|0.0|0.0|0.0");
    expect_contains(check(collection("", point), "").err, "geometries that are not points: 1");
    expect_contains(check(collection("", point), "").err, "only 1 of 2 points have a height");
    expect_text(nodes_of("{\"type\":\"Feature\",\"properties\":{\"sensor_id\":17},"
                         "\"geometry\":{\"type\":\"Point\",\"coordinates\":[30,0]}}",
                         ""),
                "17||0.0|0.0|0.0");
    expect_refusal(check(collection("", "{\"type\":\"Point\",\"coordinates\":[1]}"), ""),
                   "[longitude, latitude] (entry 2)");

    const char *grid = collection("\"crs\":{\"properties\":{\"name\":\"EPSG:32632\"}},", point);
    expect_refusal(check(grid, ""), "in EPSG:32632; set field.units");
    expect_contains(nodes_of(grid, "units: metres"), "gate|30.0|0.0|0.0");
}

TEST(iotlab_sites_are_never_overlaid)
{
    const char *north = "{\"network_address\":\"a8-4.north.test\",\"x\":\"1\",\"y\":\"2\"}";
    const char *south = "{\"network_address\":\"a8-4.south.test\",\"x\":\"3\",\"y\":\"4\"},"
                        "{\"network_address\":\"a8-5.south.test\",\"x\":\"null\",\"y\":\"None\"}";
    const char *const *files = WORDS(text("// all sites\n[%s,%s]", north, south),
                                     text("{\"north\":[%s],\"south\":[%s]}", north, south),
                                     text("{\"items\":[{\"site\":\"north\",\"resources\":[%s]},"
                                          "{\"location\":\"south\",\"nodes\":[%s]}]}",
                                          north, south));
    for (; *files; files++) {
        expect_refusal(check(*files, ""), "set field.site to one of north, south");
        expect_refusal(check(*files, "site: west"), "places nodes at north, south");
        expect_text(nodes_of(*files, "site: south"), "4|a8-4.south.test|3.0|4.0|0.0");
        expect_contains(check(*files, "site: south").err, "1 of 2 nodes, first a8-5.south");
    }
    expect_contains(check("1 0 0\n", "site: south").err, "field.site has no effect");
    expect_text(nodes_of("[{\"id\":1,\"x\":0.5,\"y\":2,\"site\":\"kitchen\"},"
                         "{\"id\":2,\"x\":6,\"y\":3.5,\"site\":\"hall\"}]",
                         ""),
                two_nodes);
}

TEST(a_refusal_finds_the_place_in_json_of_one_line)
{
    const char *node = "{\"id\":\"a\",\"x\":1,\"y\":2}";
    expect_refusal(check(text("[%s,{\"id\":\"b\",\"x\":\"far\",\"y\":2}]", node), ""),
                   "x is \"far\", which is not a coordinate (entry 2)");
    expect_refusal(check(text("[%s,%s]", node, node), ""), "duplicate id a, in entries 1 and 2");
    expect_refusal(check(text("[%s,%200s}]", node, node), ""), "at character 225");
}

TEST(a_file_of_another_kind_is_named_with_the_kinds_that_are_read)
{
    static const char *const files[][2] = {
        {"# lab\nnodes:\n  - id: 4\n    pos: [1, 2]\n", "f:2: this looks like a YAML topology"},
        {"PK\x03\x04", "looks like a spreadsheet"},
        {"%PDF-1.4\nstream\n", "looks like a PDF"},
        {"<?xml version='1.0'?><kml></kml>", "looks like KML"},
        {"<!DOCTYPE html>\n<html><br></html>", "looks like a web page"},
        {"digraph G {\n a -> b\n}\n", "DOT"},
        {"{\"x\":1}\n{\"x\":2}\n", "JSON Lines"},
        {"{\"version\":2}", "this JSON has no list of nodes"},
        {"$node_(0) set X_ 1\n", "give it as field.movement.path"},
        {"{\"channels\":[11]}\ndatetime,src,dst,pdr\n", "give it as radio.path"},
        {"some words\n", "f:1: this is neither a row"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        expect_refusal(check(files[i][0], ""), files[i][1]);
        expect_refusal(check(files[i][0], ""), "GeoJSON points, IoT-LAB's JSON or a Cooja");
    }
    expect_refusal(check("Site: the lab\nid,x,y\n1,far,2\n", ""), "f:3: x is \"far\"");
    expect_refusal(check("id,x,y\n#REF!,1,2\n", ""), "f:2: the id is \"#REF!\"");

    write_file("f", "[{\"a\": 1}]");
    expect_refusal(motebed("check", write_file("s.yaml", "field: {movement: {path: f}}")),
                   "looks like JSON. Movement is read from");
    expect_refusal(motebed("check", write_file("s.yaml", "apps: {readings: {path: f}}")),
                   "looks like JSON. Readings are read from");
}
