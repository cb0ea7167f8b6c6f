#include "lib/scenario/sections/path_loss.h"

#include "lib/model/link_budget.h"

/* What a CC2420 draws while it sends, from its data sheet. */
static const struct {
    double dbm, ma;
} currents[] = {{-25, 8.5}, {-15, 9.9}, {-10, 11.2}, {-5, 13.9}, {0, 17.4}};

/* Straight between those points, and level beyond them. */
static double cc2420_transmit_ma(double dbm)
{
    double ma = currents[0].ma;
    for (size_t i = 1; i < COUNT_OF(currents); i++) {
        double share = (dbm - currents[i - 1].dbm) / (currents[i].dbm - currents[i - 1].dbm);
        ma += fmin(fmax(share, 0), 1) * (currents[i].ma - currents[i - 1].ma);
    }
    return ma;
}

/* Leaves `own`, which is the radio or a class's, with both a power and a range. The settings of a
 * finished run have both, so that is allowed where they agree. */
static bool settle_power(struct pool *pool, const struct value *radio, struct value *own,
                         const char *path, struct error *error)
{
    bool has_range = is_written(own, "range");
    if (has_range && is_written(own, "power_dbm")) {
        double wanted_dbm = power_for_range(radio, value_number(own, "range"));
        if (fabs(wanted_dbm - value_number(own, "power_dbm")) < 1e-6)
            return true;
        if (!rule_one_of(own, path, NAMES("range", "power_dbm"), false, error))
            return false;
        has_range = is_written(own, "range");
    }
    bool by_power = !has_range && value_find(own, "power_dbm");
    const struct value *given = value_find(own, by_power ? "power_dbm" : "range");
    struct origin origin = given->origin.file ? given->origin : radio->origin;
    double power_dbm = by_power ? given->number : power_for_range(radio, given->number);
    double range = by_power ? range_of_power(radio, power_dbm) : given->number;
    if (range < 1 || range > 1e6)
        return refuse_at(error, origin,
                         "%s: the range is %.4g m; with path loss it is from 1 to 1000000 m", path,
                         range);
    if (power_dbm < LOWEST_POWER_DBM || power_dbm > HIGHEST_POWER_DBM)
        return refuse_at(error, origin,
                         "%s: a range of %g m needs %.0f dBm; the power is from %d to %d dBm", path,
                         range, power_dbm, LOWEST_POWER_DBM, HIGHEST_POWER_DBM);
    value_set(pool, own, by_power ? "range" : "power_dbm",
              value_new_number(pool, by_power ? range : power_dbm));
    return true;
}

/* Another board draws in proportion to what it does at 0 dBm, which is `full_ma`. */
static void set_current(struct pool *pool, struct value *own, double full_ma,
                        struct value *warnings)
{
    set_default(pool, own, "energy", value_new(pool, VALUE_MAP));
    struct value *energy = value_find(own, "energy");
    if (is_written(energy, "transmit_ma"))
        return;
    double dbm = value_number(own, "power_dbm");
    double ma = round(100 * full_ma * cc2420_transmit_ma(dbm) / cc2420_transmit_ma(0)) / 100;
    value_set(pool, energy, "transmit_ma", value_new_number(pool, ma));
    if (dbm > 0.5)
        append_warning(pool, warnings,
                       "%s:%d: these boards send with at most 0 dBm, and %.3g dBm is counted as "
                       "that; set energy.transmit_ma",
                       own->origin.file, own->origin.line, dbm);
}

/* Under another exponent too, the signal of Cooja's LogisticLoss ends at the file's range. */
static void take_logistic_loss(struct pool *pool, struct value *radio, const struct value *found)
{
    for (size_t i = 0; i < found->count; i++)
        set_unless_written(pool, radio, found->members[i].name, value_at(found, i));
    struct log_distance law = log_distance_of(found);
    double range_db = to_db(log_distance_metres(law, -value_number(found, "cutoff_dbm")));
    double steeper = value_number(radio, "exponent") - law.exponent;
    set_unless_written(pool, radio, "reference_loss_db",
                       value_new_number(pool, law.reference_loss_db - steeper * range_db));
}

static void take_disk(struct pool *pool, struct value *radio, const struct value *found,
                      struct value *warnings)
{
    for (const char *const *name = NAMES("range", "success_tx", "loss"); *name; name++)
        if (value_find(found, *name))
            set_unless_written(pool, radio, *name, value_find(found, *name));
    if (value_number_or(found, "success_rx", 1) < 1)
        append_warning(pool, warnings,
                       "%s:%d: path loss takes the place of the Cooja file's RX ratio",
                       radio->origin.file, radio->origin.line);
}

static bool has_fixed_power(const struct value *scenario)
{
    const struct value *radio = value_find(scenario, "radio");
    const struct value *classes = value_find(scenario, "classes");
    for (size_t i = 0; i < value_count(classes); i++)
        if (value_find(value_at(classes, i), "radio.power_dbm"))
            return true;
    return is_written(radio, "power_dbm") ||
           (value_find(radio, "power_dbm") && !is_written(radio, "range"));
}

/* These settings are allowed, but seldom do what their writer means. */
static void warn_of_levels(struct pool *pool, const struct value *scenario, struct value *warnings)
{
    const struct value *radio = value_find(scenario, "radio");
    for (const char *const *name = NAMES("noise_dbm", "reference_loss_db"); *name; name++) {
        struct origin origin = value_find(radio, *name)->origin;
        if (is_written(radio, *name) && !value_find(radio, "path") && !has_fixed_power(scenario))
            append_warning(pool, warnings,
                           "%s:%d: radio.%s changes no link, because the power is chosen to give "
                           "the range; give radio.power_dbm instead of a range",
                           origin.file, origin.line, *name);
    }
    const struct value *cutoff = value_find(radio, "cutoff_dbm");
    if (is_written(radio, "cutoff_dbm") && cutoff->number > value_number(radio, "noise_dbm"))
        append_warning(
            pool, warnings,
            "%s:%d: radio.cutoff_dbm is above the noise floor, and so removes links that "
            "would work; a receiver's sensitivity follows from radio.noise_dbm",
            cutoff->origin.file, cutoff->origin.line);
}

bool path_loss_complete(struct pool *pool, struct value *scenario, const struct value *found,
                        struct value *warnings, struct error *error)
{
    struct value *radio = value_find(scenario, "radio");
    bool has_gains = value_find(radio, "path");
    if (!has_gains && value_find(found, "exponent"))
        take_logistic_loss(pool, radio, found);
    else if (!has_gains)
        take_disk(pool, radio, found, warnings);
    warn_of_levels(pool, scenario, warnings);
    if (!has_gains && !settle_power(pool, radio, radio, "radio", error))
        return false;

    bool keeps_current = is_written(radio, "energy.transmit_ma");
    double full_ma = value_number(radio, "energy.transmit_ma");
    set_current(pool, radio, full_ma, warnings);
    const struct value *classes = value_find(scenario, "classes");
    for (size_t i = 0; i < value_count(classes); i++) {
        struct value *own = value_find(value_at(classes, i), "radio");
        if (!value_find(own, "range") && !value_find(own, "power_dbm"))
            continue;
        if (!has_gains &&
            !settle_power(pool, radio, own, pool_printf(pool, "classes[%zu].radio", i), error))
            return false;
        if (!keeps_current)
            set_current(pool, own, full_ma, warnings);
    }
    return true;
}

static bool check_gains(const struct resolver *resolver, struct value *scenario,
                        struct error *error)
{
    struct value *radio = value_find(scenario, "radio");
    set_default(resolver->pool, radio, "power_dbm", value_new_number(resolver->pool, 0));
    set_unless_written(resolver->pool, radio, "shadowing_db", value_new_number(resolver->pool, 0));
    if (value_count(value_find(radio, "walls")) > 0)
        return refuse_at(error, value_find(radio, "walls")->origin,
                         "radio.walls mean nothing with the gains of radio.path");
    const struct value *classes = value_find(scenario, "classes");
    for (size_t i = 0; i < value_count(classes); i++) {
        const struct value *range = value_find(value_at(classes, i), "radio.range");
        if (range)
            return refuse_at(error, range->origin,
                             "classes[%zu].radio.range means nothing with the gains of "
                             "radio.path; give power_dbm",
                             i);
    }
    return true;
}

bool path_loss_check(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct value *radio = value_find(scenario, "radio");
    if (value_is(scenario, "field.layout", "ztree"))
        return refuse_at(error, value_find(scenario, "field.layout")->origin,
                         "field.layout: ztree has links of its own, and cannot have path loss");
    if (!rule_goes_with(radio, "radio", "columns", "path", error) ||
        !rule_goes_with(radio, "radio", "skip_strays", "path", error))
        return false;
    if (value_find(radio, "path"))
        return check_gains(resolver, scenario, error);

    const struct value *walls = value_find(radio, "walls");
    for (size_t i = 0; i < value_count(walls); i++) {
        const struct value *wall = value_at(walls, i);
        if (value_number(wall, "from.x") == value_number(wall, "to.x") &&
            value_number(wall, "from.y") == value_number(wall, "to.y"))
            return refuse_at(error, wall->origin, "radio.walls[%zu] ends where it begins", i);
    }
    /* Other sections' defaults follow the range, before the field's file can change it. */
    if (is_written(radio, "power_dbm") && !is_written(radio, "range"))
        value_set(resolver->pool, radio, "range",
                  value_new_number(resolver->pool,
                                   range_of_power(radio, value_number(radio, "power_dbm"))));
    return true;
}
