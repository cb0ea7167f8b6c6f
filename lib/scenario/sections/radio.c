/* The `radio` section. */
#include "lib/scenario/sections/radio.h"

#include "lib/import/links.h"
#include "lib/model/link_budget.h"
#include "lib/scenario/schema.h"
#include "lib/scenario/sections/path_loss.h"

static const struct key contikimac_keys[] = {
    {"check_rate", KEY_NUMBER, .fallback = "8", .min = 0.1, .max = 128,
     .help = "The number of times a second that a node wakes to check the channel."},
    {"phase_lock", KEY_FLAG, .fallback = "true",
     .help =
         "A sender remembers when each receiver checks the channel, and waits until then to send."},
    {0},
};

static const struct choice macs[] = {
    {"csma", "Nodes use the unslotted CSMA/CA of IEEE 802.15.4, with the radio always on."},
    {"contikimac",
     "Nodes use ContikiMAC: the radio sleeps between channel checks, and a sender repeats its "
     "frame until the receiver wakes.",
     contikimac_keys},
    {0},
};

static const struct key contention_keys[] = {
    {"mac", KEY_CHOICE, .fallback = "csma", .choices = macs, .help = "Chooses the MAC protocol."},
    {"loss", SHARE,
     .help =
         "The probability that a receiver misses a frame that did not collide. The default is 0."},
    {"queue", KEY_WHOLE, .fallback = "8", .min = 1, .max = 1e6,
     .help = "The number of frames that a node's MAC can queue, including the one being sent. As "
             "many messages that are longer than a frame can wait beside them."},
    {"retries", KEY_WHOLE, .fallback = "3", .max = 7,
     .help = "The number of times that the MAC retransmits a unicast that is not acknowledged."},
    {0},
};

static const struct key unit_disk_keys[] = {
    {"interference_range", LENGTH,
     .help = "The distance within which a frame collides with other frames. The default is "
             "`range`, and it cannot be less."},
    {"interference_sensed", KEY_FLAG,
     .help = "Makes carrier sense also detect frames from beyond `range` but within "
             "`interference_range`. The default is true."},
    {"success_tx", SHARE,
     .help = "The probability that a frame leaves its sender at all, which is Cooja's TX ratio. "
             "The default is 1."},
    {"success_rx", SHARE,
     .help =
         "The probability of reception at the edge of the range, which is Cooja's RX ratio. Closer "
         "in, the loss is proportional to the square of the distance. The default is 1."},
    {"channel", KEY_WHOLE, .max = CHANNEL_LIMIT,
     .help = "The channel to use, where the field's Cooja file gives its edges by channel. The "
             "default is the mean over all their channels."},
    {.more = contention_keys},
};

static const struct key link_keys[] = {
    {"from", KEY_NODE, .required = true, .help = "The node that sends on this link."},
    {"to", KEY_NODE, .required = true,
     .help = "The node that receives on this link. The reverse direction is a separate link."},
    {"ratio", SHARE, .fallback = "1",
     .help = "The share of frames that arrive, among those that do not collide."},
    {0},
};

static const struct key links_keys[] = {
    {"path", KEY_PATH,
     .help = "The file of links: a table of `src dst [pdr]`, a K7 trace, or RIOT's `.topo`."},
    {"columns", COLUMN_NAMES,
     .help =
         "Names the columns of a table without a header, in order, as in `[src, dst, rssi, pdr]`."},
    {"skip_strays", KEY_FLAG,
     .help = "Passes over the file's links whose nodes are not in the field, and counts them in a "
             "warning. By default they are errors."},
    {"channel", KEY_WHOLE, .max = CHANNEL_LIMIT,
     .help = "The channel of a K7 trace to use. The default is the mean over all its channels."},
    {"links", KEY_SECTION, SHAPE_LIST, .keys = link_keys,
     .help = "Instead of `path`, lists the links in the scenario itself."},
    {.more = contention_keys},
};

static const struct key wall_end_keys[] = {
    {"x", COORDINATE, .required = true, .help = "The x coordinate of this end."},
    {"y", COORDINATE, .required = true, .help = "The y coordinate of this end."},
    {0},
};

static const struct key wall_keys[] = {
    {"from", KEY_SECTION, .required = true, .keys = wall_end_keys, .help = "One end of the wall."},
    {"to", KEY_SECTION, .required = true, .keys = wall_end_keys,
     .help = "The other end of the wall."},
    {"loss_db", KEY_NUMBER, .required = true, .max = 1000,
     .help = "What a signal loses in passing through it."},
    {0},
};

static const struct key path_loss_keys[] = {
    {"power_dbm", POWER_DBM,
     .help = "Instead of `range`, gives the transmit power. Each follows from the other. With "
             "`path`, the default is 0."},
    {"exponent", EXPONENT_KEY},
    {"reference_loss_db", REFERENCE_LOSS_KEY},
    {"shadowing_db", SPREAD_DB, .fallback = "4",
     .help = "The standard deviation of a further loss, which the seed fixes for each pair of "
             "nodes. With `path`, the default is 0."},
    {"fading_db", SPREAD_DB, .fallback = "0",
     .help = "The standard deviation of a further loss that is drawn for each frame at each "
             "receiver."},
    {"power_offset_db", SPREAD_DB, .fallback = "0",
     .help = "The standard deviation of the transmit power among the nodes. It makes links "
             "asymmetric."},
    {"noise_offset_db", SPREAD_DB, .fallback = "0",
     .help = "The standard deviation of the noise floor among the nodes. It does so too."},
    {"noise_dbm", NOISE_KEY},
    {"cca_dbm", KEY_NUMBER, .min = -140, .max = -10,
     .help = "Signals that add up to this make the channel busy. The default is 10.41 dB above "
             "the node's noise floor."},
    {"cutoff_dbm", KEY_NUMBER, .min = -140, .max = -10,
     .help = "Weaker signals are left out of the simulation. The default is 12 dB below the "
             "node's noise floor, or lower under strong fading."},
    {"walls", KEY_SECTION, SHAPE_LIST, .keys = wall_keys,
     .help = "Lists straight walls, which weaken the signals that cross them at any height."},
    {"path", KEY_PATH,
     .help = "A file with the gain of each link in dB, such as TOSSIM's. Distance and walls then "
             "play no part."},
    {"columns", COLUMN_NAMES,
     .help = "Names the columns of a table of gains without a header, in order, as in `[src, dst, "
             "channel, gain]`."},
    {"skip_strays", KEY_FLAG,
     .help = "Passes over the file's rows whose nodes are not in the field, and counts them in a "
             "warning. By default they are errors."},
    {"success_tx", SHARE,
     .help = "The probability that a frame leaves its sender at all, which is Cooja's TX ratio. "
             "The default is 1."},
    {.more = contention_keys},
};

#define MILLIAMPERES .type = KEY_NUMBER, .max = 1e4

static const struct choice boards[] = {
    {"cc2420", "A CC2420 radio alone, which powers down when it sleeps. No processor is counted."},
    {"tmote-sky", "A Tmote Sky or TelosB under Contiki, which leaves the radio's crystal running "
                  "while it sleeps."},
    {"micaz", "A MICAz, with the figures of Crossbow's manual."},
    {0},
};

/* In mA, in the order of `current_names`. */
static const char *const current_names[] = {"transmit_ma", "receive_ma", "sleep_ma", "processor_ma",
                                            "processor_sleep_ma"};
static const double board_currents[COUNT_OF(boards) - 1][COUNT_OF(current_names)] = {
    {17.4, 18.8, 0.02, 0, 0},
    {17.4, 18.8, 0.426, 1.83, 0.007},
    {17, 19.7, 0.001, 12, 0.01},
};

static const struct key energy_keys[] = {
    {"board", KEY_CHOICE, .fallback = "cc2420", .choices = boards,
     .help = "Chooses the defaults of the five currents below."},
    {"volts", KEY_NUMBER, .fallback = "3", .positive = true, .max = 1000,
     .help = "The supply voltage, in volts."},
    {"transmit_ma", MILLIAMPERES, .fallback = "17.4",
     .help = "The current while sending, in mA. A CC2420 draws 17.4, 13.9, 11.2, 9.9 and 8.5 mA at "
             "0, −5, −10, −15 and −25 dBm. With `path-loss`, the default follows the power."},
    {"receive_ma", MILLIAMPERES, .fallback = "18.8", .positive = true,
     .help = "The current while listening or receiving, in mA."},
    {"sleep_ma", MILLIAMPERES, .fallback = "0.02",
     .help = "The current with the radio off, in mA."},
    {"processor_ma", MILLIAMPERES, .fallback = "0",
     .help = "The processor's current while it is awake, in mA. It is taken to be awake while the "
             "radio sends, and on ContikiMAC whenever the radio is on."},
    {"processor_sleep_ma", MILLIAMPERES, .fallback = "0",
     .help = "The processor's current at all other times, in mA."},
    {"battery_j", KEY_NUMBER, .positive = true,
     .help = "The energy in each sensor's battery, in joules. A sensor dies when it has spent it."},
    {"battery_mah", KEY_NUMBER, .positive = true, .max = 1e9,
     .help = "Instead of `battery_j`, gives the battery's charge in mAh."},
    {0},
};

static const struct choice radio_models[] = {
    {"unit-disk",
     "A frame reaches the nodes within `range`, as in Cooja's UDGM, with collisions, hidden "
     "terminals and loss.",
     unit_disk_keys},
    {"links",
     "Frames travel over listed, directed links, whatever the range. Each link has its own "
     "delivery ratio, and frames collide as in `unit-disk`.",
     links_keys},
    {"path-loss",
     "A signal weakens with distance and shadowing. A frame arrives or not according to its "
     "strength against the noise and the sum of all other signals, as in ns-3.",
     path_loss_keys},
    {"ideal", "A frame reaches the nodes within `range` and takes its usual airtime, but there is "
              "no contention, no loss and no limit to the queue."},
    {0},
};

const struct key radio_keys[] = {
    {"range", LENGTH,
     .help = "The transmission range, measured in three dimensions. The default is 15, or the "
             "range in the field's Cooja file. With `path-loss`, half of the frames arrive at this "
             "distance."},
    {"model", KEY_CHOICE, .fallback = "unit-disk", .choices = radio_models,
     .help = "Chooses the model of the radio medium."},
    {"energy", KEY_SECTION, .fallback = "{}", .keys = energy_keys,
     .help = "Sets the sensors' currents and batteries. The default currents are a "
             "CC2420's."},
    {0},
};

bool radio_apply_file_settings(struct pool *pool, struct value *scenario, const struct value *found,
                               struct value *warnings, struct error *error)
{
    struct value *radio = value_find(scenario, "radio");
    if (value_is(radio, "model", "path-loss"))
        return path_loss_complete(pool, scenario, found, warnings, error);
    bool disk = value_is(radio, "model", "unit-disk");
    for (size_t i = 0; found && i < found->count; i++)
        if (disk || strcmp(found->members[i].name, "range") == 0)
            set_unless_written(pool, radio, found->members[i].name, value_at(found, i));
    if (!disk)
        return true;

    double range = value_number(radio, "range");
    set_unless_written(
        pool, radio, "interference_range",
        value_new_number(pool, fmax(range, value_number_or(found, "interference_range", 0))));
    const struct value *interference = value_find(radio, "interference_range");
    if (interference->number < range)
        return refuse_at(error, interference->origin,
                         "radio.interference_range is %g, less than radio.range, which is %g",
                         interference->number, range);
    return true;
}

static void apply_board(struct pool *pool, struct value *energy)
{
    for (size_t board = 0; board < COUNT_OF(board_currents); board++)
        for (size_t i = 0; i < COUNT_OF(current_names); i++)
            if (value_is(energy, "board", boards[board].name))
                set_unless_written(pool, energy, current_names[i],
                                   value_new_number(pool, board_currents[board][i]));
}

bool radio_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct pool *pool = resolver->pool;
    struct value *radio = value_find(scenario, "radio");
    set_unless_written(pool, radio, "range", value_new_number(pool, 15));
    if (!value_is(radio, "model", "ideal"))
        set_unless_written(pool, radio, "loss", value_new_number(pool, 0));
    apply_board(pool, value_find(radio, "energy"));
    if (!rule_one_of(value_find(radio, "energy"), "radio.energy", NAMES("battery_j", "battery_mah"),
                     false, error))
        return false;
    if (value_is(radio, "model", "links"))
        return rule_one_of(radio, "radio", NAMES("path", "links"), true, error);
    if (value_is(radio, "model", "path-loss") && !path_loss_check(resolver, scenario, error))
        return false;
    return value_is(scenario, "field.layout", "file") ||
           radio_apply_file_settings(pool, scenario, NULL, resolver->warnings, error);
}
