#include "lib/import/cooja.h"

#include "lib/base/parse.h"
#include "lib/base/portable_math.h"
#include "lib/import/channels.h"
#include "lib/import/kinds.h"
#include "lib/import/xml.h"
#include "lib/wire/frame.h"

/* The logistic curve rises more slowly than O-QPSK's. This much more fading makes up for that. */
#define LOGISTIC_EXCESS_DB 1.6

struct cooja_parser {
    struct pool *pool;
    struct positions *positions;
    struct error *error;
    const struct import *import;
    struct cooja_radio radio;
};

/* The Java class that an element names, without its package, which changed from se.sics.cooja to
 * org.contikios.cooja. */
static const char *class_of(const struct element *element)
{
    const char *dot = strrchr(element->text, '.');
    return dot ? dot + 1 : element->text;
}

static bool is_class(const struct element *element, const char *name)
{
    return strcmp(class_of(element), name) == 0;
}

/* Leaves `number` alone if there is no such element. */
static bool read_number(const struct cooja_parser *parser, const struct element *element,
                        double low, double high, double *number)
{
    if (element && !(parse_number(element->text, number) && *number >= low && *number <= high))
        return refuse_at(parser->error, element->origin,
                         "%s is \"%.80s\"; expected a number from %g to %g", element->name,
                         element->text, low, high);
    return true;
}

static bool read_place(const struct cooja_parser *parser, const struct element *place,
                       struct point *point)
{
    const double limit = COORDINATE_LIMIT_M;
    if (!xml_child(place, "x") || !xml_child(place, "y"))
        return refuse_at(parser->error, place->origin, "the position lacks x or y");
    return read_number(parser, xml_child(place, "x"), -limit, limit, &point->x) &&
           read_number(parser, xml_child(place, "y"), -limit, limit, &point->y) &&
           read_number(parser, xml_child(place, "z"), -limit, limit, &point->z);
}

static bool read_mote(const struct cooja_parser *parser, const struct element *mote)
{
    struct position node = {.line = mote->origin.line};
    const struct element *place = NULL;
    const struct element *part = xml_child(mote, "interface_config");
    for (; part; part = xml_next(part)) {
        if (is_class(part, "Position"))
            place = xml_child(part, "pos") ? xml_child(part, "pos") : part;
        else if (strstr(class_of(part), "ID") && xml_child(part, "id"))
            node.label = xml_child(part, "id")->text;
    }
    if (!place)
        return refuse_at(parser->error, mote->origin, "the mote has no position");
    if (!node.label)
        node.label = pool_printf(parser->pool, "%zu", parser->positions->count + 1);
    return read_place(parser, place, &node.point) &&
           positions_add(parser->pool, parser->positions, node, mote->origin, parser->error);
}

/* Since 2022 a mote lies inside its type. Plugins have <mote> tags too, outside the simulation. */
static bool read_motes(const struct cooja_parser *parser, const struct element *parent)
{
    for (const struct element *child = parent->first_child; child; child = child->next)
        if ((strcmp(child->name, "mote") == 0 && !read_mote(parser, child)) ||
            (strcmp(child->name, "motetype") == 0 && !read_motes(parser, child)))
            return false;
    return true;
}

/* Turns the settings of a UDGM, or of a similar medium, into keys of the scenario's `radio`. */
static bool read_disk(const struct cooja_parser *parser, const struct element *medium)
{
    bool constant = is_class(medium, "UDGMConstantLoss");
    const struct {
        const char *tag, *key;
        double otherwise, low, high; /* Cooja's default, and our limits */
    } settings[] = {
        {"transmitting_range", "range", is_class(medium, "LogisticLoss") ? 20 : 50, 0, 1e6},
        {"interference_range", "interference_range", strstr(medium->text, "UDGM") ? 100 : 0, 0,
         1e6},
        {"success_ratio", "success_tx", 1, 0, 1}, /* the oldest files have only this ratio */
        {"success_ratio_tx", "success_tx", 1, 0, 1},
        {"success_ratio_rx", constant ? "loss" : "success_rx", 1, 0, 1},
    };
    struct value *radio = parser->positions->radio;
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        double number = value_number_or(radio, settings[i].key, settings[i].otherwise);
        if (!read_number(parser, xml_child(medium, settings[i].tag), settings[i].low,
                         settings[i].high, &number))
            return false;
        bool is_loss = strcmp(settings[i].key, "loss") == 0;
        value_set(parser->pool, radio, settings[i].key,
                  value_new_number(parser->pool, is_loss ? 1 - number : number));
    }
    value_set(parser->pool, radio, "interference_sensed", value_new_flag(parser->pool, false));
    if (value_number(radio, "range") >= 1e-9)
        return true;
    value_remove(radio, "range");
    return parser->radio.overrides_range ||
           refuse_at(parser->error, xml_child(medium, "transmitting_range")->origin,
                     "transmitting_range is 0, so no mote hears another; set radio.range");
}

/* LogisticLoss sends with 0 dBm, and its signal has fallen to `rx_sensitivity` at the range, beyond
 * which there is none. Delivery is a logistic function of the RSSI, which varies between frames. */
static bool read_logistic_loss(const struct cooja_parser *parser, const struct element *medium)
{
    double range = 20, sensitivity = -100, inflection = -92, exponent = 3, sigma = 3, success = 1;
    if (!read_number(parser, xml_child(medium, "transmitting_range"), 1, 1e6, &range) ||
        !read_number(parser, xml_child(medium, "rx_sensitivity"), -125, -35, &sensitivity) ||
        !read_number(parser, xml_child(medium, "rssi_inflection_point"), -125, -35, &inflection) ||
        !read_number(parser, xml_child(medium, "path_loss_exponent"), 1, 10, &exponent) ||
        !read_number(parser, xml_child(medium, "awgn_sigma"), 0, 25, &sigma) ||
        !read_number(parser, xml_child(medium, "success_ratio_tx"), 0, 1, &success))
        return false;
    const struct element *varies = xml_child(medium, "enable_time_variation");
    if (varies && strcmp(varies->text, "true") == 0)
        append_warning(parser->pool, parser->import->warnings,
                       "%s:%d: the slow variation of this medium's losses is left out",
                       varies->origin.file, varies->origin.line);

    const struct {
        const char *key;
        double number;
    } settings[] = {
        {"power_dbm", 0},
        {"exponent", exponent},
        {"reference_loss_db", -sensitivity - 10 * exponent * portable_log10(range)},
        {"noise_dbm", inflection - HALF_DELIVERY_SNR_DB},
        {"cutoff_dbm", sensitivity},
        {"shadowing_db", 0},
        {"fading_db", portable_hypot(sigma, LOGISTIC_EXCESS_DB)},
        {"success_tx", success},
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        value_set(parser->pool, parser->positions->radio, settings[i].key,
                  value_new_number(parser->pool, settings[i].number));
    return true;
}

/* The id of the mote that an edge names. The text is "3", or in early files "Sky 3". */
static const char *mote_named(const struct element *element)
{
    const char *space = strrchr(element->text, ' ');
    return space ? space + 1 : element->text;
}

/* Replaces the edges, which are for different channels, by one link for each pair of motes. */
static bool combine_channels(const struct cooja_parser *parser, struct survey *survey)
{
    const char *path = parser->import->source->path;
    if (parser->radio.channel == EVERY_CHANNEL && survey_channel_count(survey) > 1)
        append_warning(parser->pool, parser->import->warnings,
                       "%s: each link delivers the mean over the %zu channels of the edges; "
                       "radio.channel picks one",
                       path, survey_channel_count(survey));
    parser->positions->has_channels = true;
    parser->positions->links = (struct link_rows){0};
    return survey_make_rows(survey, path, parser->radio.channel, &parser->positions->links,
                            parser->error);
}

static bool read_edges(const struct cooja_parser *parser, const struct element *medium)
{
    struct survey survey = {.pool = parser->pool, .pairs.pool = parser->pool};
    for (const struct element *edge = xml_child(medium, "edge"); edge; edge = xml_next(edge)) {
        const struct element *from = xml_child(edge, "source");
        const struct element *to = xml_child(edge, "dest");
        from = from ? from : xml_child(edge, "src");
        if (!from || !to)
            return refuse_at(parser->error, edge->origin, "the edge lacks its source or dest");
        bool nested = xml_child(to, "radio");
        struct link_row row = {.at = 0,
                               .from = mote_named(from),
                               .to = mote_named(nested ? xml_child(to, "radio") : to),
                               .ratio = 1,
                               .origin = edge->origin};
        double channel = EVERY_CHANNEL; /* which is Cooja's number for that too */
        if (!read_number(parser, xml_child(nested ? to : edge, "ratio"), 0, 1, &row.ratio) ||
            !read_number(parser, xml_child(nested ? to : edge, "channel"), EVERY_CHANNEL,
                         CHANNEL_LIMIT, &channel))
            return false;
        struct link_rows *links = &parser->positions->links;
        APPEND(parser->pool, links->rows, links->count, row);
        survey_add(&survey, row.from, row.to,
                   (struct link_measurement){
                       .line = row.origin.line, .channel = (int)channel, .ratio = row.ratio});
    }
    return survey_channel_count(&survey) == 0 || combine_channels(parser, &survey);
}

static bool read_medium(const struct cooja_parser *parser, const struct element *medium)
{
    if (!medium)
        return true;
    if (is_class(medium, "UDGM") || is_class(medium, "UDGMConstantLoss"))
        return read_disk(parser, medium);
    bool is_logistic = is_class(medium, "LogisticLoss");
    if (is_logistic && parser->radio.has_path_loss)
        return read_logistic_loss(parser, medium);
    if (xml_child(medium, "edge") && !parser->radio.has_path_loss)
        return read_edges(parser, medium);

    bool has_range = xml_child(medium, "transmitting_range") || is_logistic;
    append_warning(parser->pool, parser->import->warnings,
                   "%s:%d: this %s medium %s; the scenario's radio is used%s", medium->origin.file,
                   medium->origin.line, class_of(medium),
                   is_logistic                   ? "needs radio.model: path-loss"
                   : parser->radio.has_path_loss ? "does not go with path loss"
                                                 : "has no counterpart here",
                   has_range ? ", with the file's range and ratios" : "");
    return !has_range || read_disk(parser, medium);
}

bool cooja_read(const struct import *import, const char *text, struct cooja_radio radio,
                struct positions *positions, struct error *error)
{
    struct pool *pool = import->pool;
    const struct element *root = xml_parse(pool, text, import->source->path, error);
    if (!root)
        return false;
    const struct element *simulation = xml_child(root, "simulation");
    if (!simulation)
        return refuse_at(error, root->origin,
                         "this XML has no <simulation>, so it is not Cooja's. %s",
                         formats_read(FILE_OF_POSITIONS));

    const struct element *seed = xml_child(simulation, "randomseed");
    if (seed)
        value_set(pool, positions->facts, "seed", value_new_text(pool, seed->text));
    for (const struct element *plugin = xml_child(root, "plugin"); plugin;
         plugin = xml_next(plugin)) {
        const struct element *moves = xml_child(xml_child(plugin, "plugin_config"), "positions");
        if (moves && is_class(plugin, "Mobility"))
            value_set(pool, positions->facts, "mobility", value_new_text(pool, moves->text));
    }
    struct cooja_parser parser = {pool, positions, error, import, radio};
    return read_motes(&parser, simulation) &&
           read_medium(&parser, xml_child(simulation, "radiomedium"));
}
