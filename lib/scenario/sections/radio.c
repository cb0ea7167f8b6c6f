/* The `radio` section. */
#include "lib/scenario/sections/radio.h"

#include "lib/import/links.h"
#include "lib/scenario/schema.h"

static const struct key contikimac_keys[] = {
    {"check_rate", KEY_NUMBER, .fallback = "8", .min = 0.1, .max = 128,
     .help = "Channel checks a second."},
    {"phase_lock", KEY_FLAG, .fallback = "true",
     .help = "A sender remembers when each receiver checks, and waits for that."},
    {0},
};

static const struct choice macs[] = {
    {"csma", "Unslotted CSMA/CA, with the radio always on."},
    {"contikimac", "The radio sleeps between channel checks, and senders repeat their frames.",
     contikimac_keys},
    {0},
};

static const struct key contention_keys[] = {
    {"mac", KEY_CHOICE, .fallback = "csma", .choices = macs,
     .help = "How nodes share the channel."},
    {"loss", SHARE, .help = "The chance that a receiver misses a clean frame. The default is 0."},
    {"queue", KEY_WHOLE, .fallback = "8", .min = 1, .max = 1e6,
     .help = "Frames that a radio holds, the one being sent included."},
    {"retries", KEY_WHOLE, .fallback = "3", .max = 7,
     .help = "Further tries of a unicast that is not acknowledged."},
    {0},
};

static const struct key unit_disk_keys[] = {
    {"interference_range", LENGTH,
     .help =
         "How far a frame destroys other frames. The default is `range`, and it cannot be less."},
    {"interference_sensed", KEY_FLAG,
     .help =
         "Whether a frame from beyond `range` also makes the channel busy. The default is true."},
    {"success_tx", SHARE,
     .help =
         "Cooja's TX ratio: the chance that a frame leaves its sender at all. The default is 1."},
    {"success_rx", SHARE,
     .help = "Cooja's RX ratio: the chance of reception at the edge of the range. Nearer by, the "
             "loss falls with the square of the distance. The default is 1."},
    {.more = contention_keys},
};

static const struct key link_keys[] = {
    {"from", KEY_NODE, .required = true, .help = "The sender."},
    {"to", KEY_NODE, .required = true, .help = "The receiver. The way back is another link."},
    {"ratio", SHARE, .fallback = "1", .help = "The share of clean frames that arrive."},
    {0},
};

static const struct key links_keys[] = {
    {"path", KEY_PATH, .help = "A table of `src dst [pdr]`, or a K7 trace."},
    {"channel", KEY_WHOLE, .max = CHANNEL_LIMIT,
     .help = "The channel of a K7 trace to use. The default is the mean over all."},
    {"links", KEY_SECTION, SHAPE_LIST, .keys = link_keys, .help = "Or: the links themselves."},
    {.more = contention_keys},
};

#define MILLIAMPERES .type = KEY_NUMBER, .max = 1e4

static const struct key energy_keys[] = {
    {"volts", KEY_NUMBER, .fallback = "3", .positive = true, .max = 1000, .help = "The supply."},
    {"transmit_ma", MILLIAMPERES, .fallback = "17.4",
     .help = "The current while sending. A CC2420 draws 17.4, 13.9, 11.2, 9.9 and 8.5 mA at 0, −5, "
             "−10, −15 and −25 dBm."},
    {"receive_ma", MILLIAMPERES, .fallback = "18.8", .positive = true,
     .help = "The current while listening or receiving."},
    {"sleep_ma", MILLIAMPERES, .fallback = "0.02", .help = "The current with the radio off."},
    {"battery_j", KEY_NUMBER, .positive = true,
     .help = "Joules in each sensor's battery. A sensor dies when it has spent them."},
    {"battery_mah", KEY_NUMBER, .positive = true, .max = 1e9, .help = "Or: its charge."},
    {0},
};

static const struct choice radio_models[] = {
    {"unit-disk", "Collisions, hidden terminals and loss.", unit_disk_keys},
    {"links", "The same over directed links, each with its delivery ratio, whatever the range.",
     links_keys},
    {"ideal", "The same links and airtime, without contention, loss or a limit to the queue."},
    {0},
};

const struct key radio_keys[] = {
    {"range", LENGTH,
     .help = "How far a frame reaches, in three dimensions. The default is 15, or that of the "
             "field's Cooja file."},
    {"model", KEY_CHOICE, .fallback = "unit-disk", .choices = radio_models,
     .help = "What happens to frames within that range."},
    {"energy", KEY_SECTION, .fallback = "{}", .keys = energy_keys,
     .help = "What the radio draws, by default as a CC2420 does, and from what battery."},
    {0},
};

/* The defaults that a field's file may replace are those that come from no file. */
static bool is_written(const struct value *radio, const char *name)
{
    return value_find(radio, name) && value_find(radio, name)->origin.file;
}

static void suggest(struct pool *pool, struct value *radio, const char *name, struct value *value)
{
    if (!is_written(radio, name))
        value_set(pool, radio, name, value);
}

bool radio_adopt(struct pool *pool, struct value *radio, const struct value *found,
                 struct error *error)
{
    bool disk = value_is(radio, "model", "unit-disk");
    for (size_t i = 0; found && i < found->count; i++)
        if (disk || strcmp(found->members[i].name, "range") == 0)
            suggest(pool, radio, found->members[i].name, value_at(found, i));
    if (!disk)
        return true;

    double range = value_number(radio, "range");
    suggest(pool, radio, "interference_range",
            value_new_number(pool, fmax(range, value_number_or(found, "interference_range", 0))));
    const struct value *interference = value_find(radio, "interference_range");
    if (interference->number < range)
        return refuse_at(error, interference->origin,
                         "radio.interference_range is %g, less than radio.range, which is %g",
                         interference->number, range);
    return true;
}

bool radio_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct pool *pool = resolver->pool;
    struct value *radio = value_find(scenario, "radio");
    suggest(pool, radio, "range", value_new_number(pool, 15));
    if (!value_is(radio, "model", "ideal"))
        suggest(pool, radio, "loss", value_new_number(pool, 0));
    if (!rule_one_of(value_find(radio, "energy"), "radio.energy", NAMES("battery_j", "battery_mah"),
                     false, error))
        return false;
    if (value_is(radio, "model", "links"))
        return rule_one_of(radio, "radio", NAMES("path", "links"), true, error);
    return value_is(scenario, "field.layout", "file") || radio_adopt(pool, radio, NULL, error);
}
