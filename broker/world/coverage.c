#include "broker/world/coverage.h"

#include "lib/base/random.h"

/* The defaults of `cca_dbm` and `cutoff_dbm`, above a node's noise floor. The first is ns-3's.
 * Signals below the second no longer change how many frames a busy network delivers. */
#define CCA_DB 10.41
#define CUTOFF_DB (-12)

/* The default cutoff also keeps a signal that this many deviations of fading make decodable. */
#define FADING_SIGMAS 2.5

/* NULL if every site has the usual range. */
static const double *list_ranges(struct pool *pool, const struct field *field, double usual)
{
    double *ranges = NEW_ARRAY(pool, double, field->count);
    bool differ = false;
    for (size_t i = 0; i < field->count; i++) {
        ranges[i] = value_number_or(field->sites[i].class, "radio.range", usual);
        differ |= ranges[i] != usual;
    }
    if (differ)
        return ranges;
    pool_free(ranges);
    return NULL;
}

static struct disk make_disk(struct pool *pool, const struct value *radio,
                             const struct field *field)
{
    double range = value_number(radio, "range");
    return (struct disk){.range = range,
                         .interference_range = value_number_or(radio, "interference_range", range),
                         .edge_loss = 1 - value_number_or(radio, "success_rx", 1),
                         .faint_ring = !value_flag_or(radio, "interference_sensed", true),
                         .ranges = list_ranges(pool, field, range)};
}

static struct signal_levels levels_of(const struct value *scenario, const struct site *site)
{
    const struct value *radio = value_find(scenario, "radio");
    struct random random =
        random_stream((uint64_t)value_whole(scenario, "seed"), (uint64_t)site->id, "offsets");
    double power_dbm = site_setting(scenario, site, "radio.power_dbm")->number +
                       value_number(radio, "power_offset_db") * random_normal(&random);
    double noise_dbm = (site->noise_dbm < 0 ? site->noise_dbm : value_number(radio, "noise_dbm")) +
                       value_number(radio, "noise_offset_db") * random_normal(&random);
    noise_dbm = fmin(fmax(noise_dbm, LOWEST_NOISE_DBM), HIGHEST_NOISE_DBM);
    double cutoff_db =
        fmin(CUTOFF_DB, HALF_DELIVERY_SNR_DB - FADING_SIGMAS * value_number(radio, "fading_db"));
    return (struct signal_levels){.name = (uint64_t)site->id,
                                  .power_dbm = power_dbm,
                                  .noise_dbm = noise_dbm,
                                  .cca_dbm = value_number_or(radio, "cca_dbm", noise_dbm + CCA_DB),
                                  .cutoff_dbm =
                                      value_number_or(radio, "cutoff_dbm", noise_dbm + cutoff_db)};
}

static void list_walls(struct pool *pool, const struct value *list, struct path_loss *model)
{
    struct wall *walls = NEW_ARRAY(pool, struct wall, value_count(list));
    for (size_t i = 0; i < value_count(list); i++) {
        const struct value *wall = value_at(list, i);
        struct point from = {value_number(wall, "from.x"), value_number(wall, "from.y"), 0};
        struct point to = {value_number(wall, "to.x"), value_number(wall, "to.y"), 0};
        /* One direction for all, so that the side of a node that stands on the wall is fixed. */
        bool reversed = from.x != to.x ? from.x > to.x : from.y > to.y;
        walls[i] = (struct wall){reversed ? to : from, reversed ? from : to,
                                 value_number(wall, "loss_db")};
    }
    model->walls = walls;
    model->wall_count = value_count(list);
}

static void list_gains(struct pool *pool, const struct field *field, struct path_loss *model)
{
    struct gain *gains = NEW_ARRAY(pool, struct gain, field->link_count);
    for (size_t i = 0; i < field->link_count; i++) {
        const struct site *from = field_find_id(field, field->links[i].from);
        const struct site *to = field_find_id(field, field->links[i].to);
        if (from && to) /* field.connected may have removed either node */
            gains[model->gain_count++] = (struct gain){
                site_index(field, from), site_index(field, to), field->links[i].gain_db};
    }
    model->gains = field->link_count > 0 ? gains : NULL;
}

static struct path_loss *make_path_loss(struct pool *pool, const struct value *scenario,
                                        const struct field *field)
{
    const struct value *radio = value_find(scenario, "radio");
    struct path_loss *model = NEW(pool, struct path_loss);
    *model = (struct path_loss){.law = log_distance_of(radio),
                                .shadowing_db = value_number(radio, "shadowing_db"),
                                .fading_db = value_number(radio, "fading_db"),
                                .seed = (uint64_t)value_whole(scenario, "seed"),
                                .stations = NEW_ARRAY(pool, struct signal_levels, field->count)};
    for (size_t i = 0; i < field->count; i++)
        model->stations[i] = levels_of(scenario, &field->sites[i]);
    list_walls(pool, value_find(radio, "walls"), model);
    list_gains(pool, field, model);
    path_loss_prepare(model, field->count);
    return model;
}

struct coverage field_coverage(struct pool *pool, const struct value *scenario,
                               const struct field *field)
{
    if (value_is(scenario, "radio.model", "path-loss"))
        return (struct coverage){.path_loss = make_path_loss(pool, scenario, field)};
    return (struct coverage){.disk = make_disk(pool, value_find(scenario, "radio"), field)};
}
