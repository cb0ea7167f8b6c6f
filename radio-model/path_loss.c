#include "radio-model/path_loss.h"

#include "lib/base/hash.h"
#include "lib/base/random.h"

/* Stations so far apart that only this many standard deviations of shadowing would lift the signal
 * above the cutoff have no link. */
#define REACH_SIGMAS 2.5

#define TOLERANCE_DB 1e-9 /* so that a station at exactly the range is in range */

void path_loss_prepare(struct path_loss *model, size_t count)
{
    delivery_curve_init(&model->curve, model->fading_db);
    double faintest_dbm = INFINITY;
    for (size_t i = 0; i < count; i++)
        faintest_dbm = fmin(faintest_dbm, model->stations[i].cutoff_dbm);
    for (size_t i = 0; i < count; i++) {
        struct signal_levels *station = &model->stations[i];
        double loss_db = station->power_dbm - faintest_dbm + REACH_SIGMAS * model->shadowing_db;
        station->reach =
            fmax(1, fmin(log_distance_metres(model->law, loss_db), 4 * COORDINATE_LIMIT_M));
    }
}

static double shadowing_db(const struct path_loss *model, uint32_t from, uint32_t to)
{
    if (model->shadowing_db == 0)
        return 0;
    uint64_t first = model->stations[from].name;
    uint64_t second = model->stations[to].name;
    uint64_t pair = hash_more(hash_word(MIN(first, second)), MAX(first, second));
    struct random random = random_stream(model->seed, pair, "shadowing");
    return model->shadowing_db * random_normal(&random);
}

static bool is_left_of(struct point from, struct point to, struct point point)
{
    return (to.x - from.x) * (point.y - from.y) > (to.y - from.y) * (point.x - from.x);
}

/* A point on a line counts as right of it. So a path through the joint of two walls that continue
 * each other crosses just one of them. */
static double walls_db(const struct path_loss *model, struct point a, struct point b)
{
    double loss_db = 0;
    for (size_t i = 0; i < model->wall_count; i++) {
        const struct wall *wall = &model->walls[i];
        if (is_left_of(wall->from, wall->to, a) != is_left_of(wall->from, wall->to, b) &&
            is_left_of(a, b, wall->from) != is_left_of(a, b, wall->to))
            loss_db += wall->loss_db;
    }
    return loss_db;
}

bool path_loss_link_of_gain(const struct path_loss *model, struct gain gain,
                            struct radio_link *link)
{
    const struct signal_levels *receiver = &model->stations[gain.to];
    double dbm =
        model->stations[gain.from].power_dbm + gain.db - shadowing_db(model, gain.from, gain.to);
    if (dbm < receiver->cutoff_dbm)
        return false;
    double snr_db = dbm - receiver->noise_dbm;
    *link = (struct radio_link){.to = gain.to,
                                .in_range = snr_db >= HALF_DELIVERY_SNR_DB - TOLERANCE_DB,
                                .faint = snr_db <= LOCK_SINR_DB,
                                .ratio = (float)delivery_curve_at(&model->curve, snr_db),
                                .power = (float)to_attowatts(dbm)};
    return true;
}

bool path_loss_link(const struct path_loss *model, uint32_t from, uint32_t to, struct point sender,
                    struct point receiver, struct radio_link *link)
{
    double length = distance(sender, receiver);
    if (length > model->stations[from].reach)
        return false;
    /* Both directions take the ends in one order, and so cross the same walls. */
    struct point first = from < to ? sender : receiver;
    struct point second = from < to ? receiver : sender;
    double loss_db = log_distance_loss_db(model->law, length) + walls_db(model, first, second);
    return path_loss_link_of_gain(model, (struct gain){from, to, -loss_db}, link);
}

double path_loss_snr_db(const struct path_loss *model, const struct radio_link *link)
{
    return to_dbm(link->power) - model->stations[link->to].noise_dbm;
}
