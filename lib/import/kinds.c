#include "lib/import/kinds.h"

#include "lib/import/text.h"

#include <ctype.h>
#include <string.h>

const char *formats_read(enum file_role role)
{
    static const char *const sentences[] = {
        [FILE_OF_POSITIONS] = "Positions are read from a table of `id x y [z]` or of latitudes and "
                              "longitudes, GeoJSON points, IoT-LAB's JSON or a Cooja simulation",
        [FILE_OF_LINKS] =
            "Links are read from a table of `src dst [pdr]`, a K7 trace or a .topo file of RIOT",
        [FILE_OF_GAINS] = "Gains are read from a file of TOSSIM or a table of `src dst gain`",
        [FILE_OF_MOVEMENT] = "Movement is read from ns-2's commands, BonnMotion's waypoints or a "
                             "table of `index time x y [z]`",
        [FILE_OF_READINGS] = "Readings are read from a table, such as a CSV file",
    };
    return sentences[role];
}

/* Files that are not text, by their first bytes. */
static const char *binary_kind(struct bytes contents)
{
    static const struct {
        const char *start;
        size_t size;
        const char *name;
    } kinds[] = {
        {"PK\3\4", 4, "a spreadsheet (.xlsx, .ods) or another ZIP archive; save it as CSV"},
        {"\xd0\xcf\x11\xe0", 4, "an Excel workbook (.xls); save it as CSV"},
        {"%PDF-", 5, "a PDF document"},
        {"SQLite format 3", 15, "an SQLite database; export a table as CSV"},
        {"\xd4\xc3\xb2\xa1", 4, "a packet capture"},
        {"\xa1\xb2\xc3\xd4", 4, "a packet capture"},
        {"\n\r\r\n", 4, "a packet capture"},
        {"\x89PNG", 4, "a picture"},
        {"\xff\xd8\xff", 3, "a picture"},
        {"\x89HDF", 4, "HDF5 data"},
        {"MATLAB ", 7, "MATLAB's data"},
        {"\x93NUMPY", 6, "a NumPy array"},
        {"PAR1", 4, "a Parquet table; save it as CSV"},
        {"\0\0\x27\x0a", 4, "a shapefile; save it as GeoJSON"},
        {"BZh", 3, "a bzip2 archive; unpack it"},
        {"\xfd\x37zXZ", 5, "an xz archive; unpack it"},
        {"\x28\xb5\x2f\xfd", 4, "a Zstandard archive; unpack it"},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (contents.size >= kinds[i].size &&
            memcmp(contents.data, kinds[i].start, kinds[i].size) == 0)
            return kinds[i].name;
    return NULL;
}

static const char *next_content(const char *text)
{
    int line = 0;
    return text_skip_comments(text + strcspn(text, "\n"), &line);
}

static bool is_yaml_line(const char *text)
{
    if (strncmp(text, "---\n", 4) == 0 || strncmp(text, "- ", 2) == 0)
        return true;
    const char *end = text;
    while (isalnum((unsigned char)*end) || *end == '_' || *end == '-')
        end++;
    return end > text && *end == ':' && (!end[1] || isspace((unsigned char)end[1]));
}

/* A table may have a title such as "Site: the lab", so it takes all of the first lines to tell. */
static bool is_yaml(const char *text)
{
    for (int lines = 0; lines < 5 && *text; lines++, text = next_content(text))
        if (!is_yaml_line(text))
            return false;
    return true;
}

/* One line of JSON above something else. */
static bool is_k7(const char *text)
{
    const char *second = next_content(text);
    return memchr(text, '}', strcspn(text, "\n")) &&
           isalpha((unsigned char)second[*second == '"']) &&
           !memchr(second, ':', strcspn(second, "\n"));
}

static bool is_json_lines(const char *text)
{
    size_t length = strcspn(text, "\n");
    return text[length - 1] == '}' && *next_content(text) == '{';
}

static bool is_json_list(const char *text)
{
    return strchr("{\"-0123456789]", text[strspn(text, "[ \t\n")]);
}

#define READ_AS(role) (1U << (role))
#define IS_FOR_FIELD "; give it as field.path, with `layout: file`"
#define TOSSIM_GAINS                                                                               \
    "a gain file of TOSSIM: these are gains in dB, for `radio.model: path-loss`, and not "         \
    "delivery ratios or positions"

/* The first kind that fits is taken. A file fits if it passes each of the tests that are given. */
static const struct text_kind {
    const char *starts, *holds;
    const char *name;
    unsigned roles; /* in which it is read */
    bool (*test)(const char *text);
} text_kinds[] = {
    {"<", "<simconf", "a Cooja simulation" IS_FOR_FIELD, READ_AS(FILE_OF_POSITIONS)},
    {"<", "<simulation", "a Cooja simulation" IS_FOR_FIELD, READ_AS(FILE_OF_POSITIONS)},
    {"<", "<kml", "KML; save it as GeoJSON"},
    {"<", "<gpx", "GPX; save it as GeoJSON"},
    {"<", "<osm", "a map of OpenStreetMap; save its points as GeoJSON"},
    {"<", "<graphml", "a graph in GraphML"},
    {"<", "<gexf", "a graph in GEXF"},
    {"<", "<fcd-export", "SUMO's floating car data; its traceExporter writes ns-2's commands"},
    {"<", "<html", "a web page, which a download may have saved in place of the file"},
    {"<?xml", NULL, "XML that has no <simulation>, so it is not Cooja's"},
    {"{", NULL, "a K7 trace of links; give it as radio.path, with `model: links`",
     READ_AS(FILE_OF_LINKS), is_k7},
    {"{", NULL, "JSON Lines, with an object on each line", 0, is_json_lines},
    {"{", "\"coordinates\"", "GeoJSON" IS_FOR_FIELD, READ_AS(FILE_OF_POSITIONS)},
    {"{", NULL, "JSON", READ_AS(FILE_OF_POSITIONS)},
    {"[", NULL, "JSON", READ_AS(FILE_OF_POSITIONS), is_json_list},
    {"", "$node_(", "a movement trace of ns-2; give it as field.movement.path",
     READ_AS(FILE_OF_MOVEMENT)},
    {"gain\t", "\t-", TOSSIM_GAINS, READ_AS(FILE_OF_GAINS)},
    {"gain ", " -", TOSSIM_GAINS, READ_AS(FILE_OF_GAINS)},
    {"noise", "\ngain", TOSSIM_GAINS, READ_AS(FILE_OF_GAINS)},
    {"digraph", "{", "a graph in Graphviz's DOT"},
    {"strict ", "{", "a graph in Graphviz's DOT"},
    {"graph", "{", "a graph in Graphviz's DOT"},
    {"graph", "[", "a graph in GML"},
    {"*Vertices", NULL, "a graph in Pajek's format"},
    {"", "submodules:", "a network in OMNeT++'s NED"},
    {"[General]", NULL, "a configuration of OMNeT++"},
    {"version https://git-lfs", NULL, "a pointer of Git LFS; fetch the file with `git lfs pull`"},
    {"", "nodes:", "a YAML topology", 0, is_yaml},
    {"", ":", "YAML", 0, is_yaml},
};

static const struct text_kind *text_kind(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(text_kinds); i++) {
        const struct text_kind *kind = &text_kinds[i];
        if (strncmp(text, kind->starts, strlen(kind->starts)) == 0 &&
            (!kind->holds || strstr(text, kind->holds)) && (!kind->test || kind->test(text)))
            return kind;
    }
    return NULL;
}

bool explain_refusal(const struct import *import, const char *text, enum file_role role,
                     struct error *error)
{
    const char *binary = binary_kind(import->source->contents);
    if (binary && (!text || *text == '%')) /* a PDF may be all text */
        return refuse_at(error, import_origin(import, 1), "this is not text, but looks like %s. %s",
                         binary, formats_read(role));
    int line = 1;
    const struct text_kind *kind = text ? text_kind(text_skip_comments(text, &line)) : NULL;
    if (kind && !(kind->roles & READ_AS(role)))
        return refuse_at(error, import_origin(import, line), "this looks like %s. %s", kind->name,
                         formats_read(role));
    return false;
}
