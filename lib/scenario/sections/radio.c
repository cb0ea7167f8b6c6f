/* The `radio` section. */
#include "lib/scenario/schema.h"

static const struct key unit_disk_keys[] = {
    {"interference_range", LENGTH,
     .help = "How far a frame makes the channel busy and destroys other frames. The default is "
             "`range`, and it cannot be less."},
    {"loss", SHARE, .fallback = "0", .help = "The chance that a receiver misses a clean frame."},
    {"queue", KEY_WHOLE, .fallback = "8", .min = 1, .max = 1e6,
     .help = "Frames that a radio holds, the one being sent included."},
    {"retries", KEY_WHOLE, .fallback = "3", .max = 7,
     .help = "Further tries of a unicast that is not acknowledged."},
    {0},
};

static const struct choice radio_models[] = {
    {"unit-disk", "CSMA/CA, with collisions, hidden terminals and loss.", unit_disk_keys},
    {"ideal", "The same links and airtime, without contention, loss or a limit to the queue."},
    {0},
};

const struct key radio_keys[] = {
    {"range", LENGTH, .fallback = "15", .help = "How far a frame reaches, in three dimensions."},
    {"model", KEY_CHOICE, .fallback = "unit-disk", .choices = radio_models,
     .help = "What happens to frames within that range."},
    {0},
};

bool radio_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct pool *pool = resolver->pool;
    struct value *radio = value_find(scenario, "radio");
    if (value_is(radio, "model", "ideal"))
        return true;
    double range = value_number(radio, "range");
    set_default(pool, radio, "interference_range", value_new_number(pool, range));
    const struct value *interference = value_find(radio, "interference_range");
    if (interference->number < range)
        return refuse_at(error, interference->origin,
                         "radio.interference_range is %g, less than radio.range, which is %g",
                         interference->number, range);
    return true;
}
