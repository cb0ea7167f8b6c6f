/* Path loss and its medium, against a checker that sums every sender in watts for each microsecond,
 * with the C library's mathematics. */
#include "radio-model/medium.h"
#include "tests/support/audit.h"
#include "tests/support/program.h"

enum { STATIONS = 10, WALLS = 2, END_US = 3000, SIGNAL_LIMIT = 400, TURNAROUND = 192 };

struct signal {
    int sender, start, end;
    bool locked[STATIONS];
    double survival[STATIONS];
};

struct scene {
    struct point positions[STATIONS];
    struct signal_levels levels[STATIONS];
    struct wall walls[WALLS];
    struct path_loss model;
    bool asleep[STATIONS];
    struct signal signals[SIGNAL_LIMIT];
    size_t count;
    bool busy[END_US][STATIONS];
};

static double between(struct random *random, double low, double high)
{
    return low + (high - low) * random_unit(random);
}

static struct point anywhere(struct random *random)
{
    double x = between(random, 0, 40);
    return (struct point){x, between(random, 0, 40), 0};
}

static void draw_scene(struct scene *scene, struct random *random)
{
    for (int i = 0; i < STATIONS; i++) {
        scene->positions[i] = anywhere(random);
        scene->levels[i] = (struct signal_levels){.name = i, .cca_dbm = -96.58, .cutoff_dbm = -150};
        scene->levels[i].power_dbm = between(random, -30, -20);
        scene->levels[i].noise_dbm = between(random, -109, -105);
        scene->asleep[i] = random_chance(random, 0.1);
        for (int end = 0; end < END_US - 2000; scene->count++) {
            int start = end + 10 * random_below(random, 160);
            end = start + 10 + 10 * random_below(random, 38);
            scene->signals[scene->count] = (struct signal){i, start, end};
        }
    }
    for (int i = 0; i < WALLS; i++) {
        scene->walls[i].from = anywhere(random);
        scene->walls[i].to = anywhere(random);
        scene->walls[i].loss_db = between(random, 1, 8);
    }
    scene->model = (struct path_loss){.law = {46.6777, between(random, 2.5, 3.5)},
                                      .stations = scene->levels,
                                      .walls = scene->walls,
                                      .wall_count = WALLS};
    path_loss_prepare(&scene->model, STATIONS);
}

static double watts(double dbm)
{
    return pow(10, dbm / 10 - 3);
}

static double watts_at(const struct scene *scene, int sender, int station)
{
    struct point a = scene->positions[sender], b = scene->positions[station];
    double dbm = scene->levels[sender].power_dbm - 46.6777 -
                 10 * scene->model.law.exponent * log10(fmax(hypot(a.x - b.x, a.y - b.y), 1));
    for (const struct wall *wall = scene->walls; wall < scene->walls + WALLS; wall++) {
        double wx = wall->to.x - wall->from.x, wy = wall->to.y - wall->from.y;
        double determinant = (b.x - a.x) * wy - (b.y - a.y) * wx;
        double along_path = ((wall->from.x - a.x) * wy - (wall->from.y - a.y) * wx) / determinant;
        double along_wall =
            ((wall->from.x - a.x) * (b.y - a.y) - (wall->from.y - a.y) * (b.x - a.x)) / determinant;
        if (along_path > 0 && along_path < 1 && along_wall > 0 && along_wall < 1)
            dbm -= wall->loss_db;
    }
    return watts(dbm);
}

static double bit_error_rate(double sinr)
{
    double sum = 0;
    for (int k = 2; k <= 16; k++)
        sum += pow(-1, k) * round(tgamma(17) / tgamma(k + 1) / tgamma(17 - k)) *
               exp(20 * sinr * (1.0 / k - 1));
    return sum / 30;
}

/* Signals that begin at one instant are taken in the order of their senders. */
static void follow_station(struct scene *scene, int station)
{
    double power[STATIONS], noise = watts(scene->levels[station].noise_dbm);
    for (int sender = 0; sender < STATIONS; sender++)
        power[sender] = sender == station ? 0 : watts_at(scene, sender, station);
    struct signal *locked = NULL, *end = scene->signals + scene->count;
    for (int now = 0; now < END_US; now++) {
        bool sends = false, is_deaf = scene->asleep[station];
        double total = 0;
        for (const struct signal *signal = scene->signals; signal < end; signal++) {
            bool has_begun = signal->start <= now && signal->sender == station;
            sends |= has_begun && now < signal->end;
            is_deaf |= has_begun && now < signal->end + TURNAROUND;
            total += signal->start < now && now < signal->end ? power[signal->sender] : 0;
        }
        if (locked && locked->end == now)
            locked->locked[station] = true;
        if (sends || (locked && locked->end == now))
            locked = NULL;
        for (struct signal *signal = scene->signals; signal < end; signal++) {
            if (signal->start != now)
                continue;
            if (!locked && !is_deaf && 10 * log10(power[signal->sender] / (noise + total)) > -5) {
                locked = signal;
                locked->survival[station] = 1;
            }
            total += power[signal->sender];
        }
        if (locked) {
            double sinr = power[locked->sender] / (noise + total - power[locked->sender]);
            locked->survival[station] *= pow(1 - bit_error_rate(sinr), 0.25);
        }
        scene->busy[now][station] = sends || locked || total >= watts(-96.58);
    }
}

static bool is_on(const void *scene, uint32_t station)
{
    return !((const struct scene *)scene)->asleep[station];
}

static void check_end(struct medium *medium, const struct signal *signal)
{
    size_t count;
    const struct reception *receptions =
        medium->operations->end(medium, signal->sender, signal->end, &count);
    double chances[STATIONS] = {0};
    for (const struct reception *at = receptions; at < receptions + count; at++) {
        chances[at->station] = at->clean ? at->withstood * at->ratio : 0;
        note_case(at->clean && at->withstood > 0.05 && at->withstood < 0.95, "interfered with");
        note_case(at->clean && at->ratio > 0.05 && at->ratio < 0.95, "grey");
        note_case(!at->clean, "missed");
    }
    for (int station = 0; station < STATIONS; station++)
        expect_near(chances[station], signal->locked[station] ? signal->survival[station] : 0,
                    2e-3);
}

TEST(reception_matches_a_brute_force_sum_over_all_senders)
{
    EACH_SEED (seed, 100) {
        struct random random = random_stream(seed, 0, "test");
        struct scene *scene = NEW(test_pool, struct scene);
        draw_scene(scene, &random);
        for (int station = 0; station < STATIONS; station++)
            follow_station(scene, station);

        const struct topology *topology = topology_create(
            test_pool, scene->positions, STATIONS, &(struct coverage){.path_loss = &scene->model});
        struct medium *medium = sinr_medium_create(test_pool, STATIONS, &scene->model,
                                                   (struct receiver_check){is_on, scene});
        const struct signal *end = scene->signals + scene->count;
        for (int now = 0; now < END_US; now++) {
            for (const struct signal *signal = scene->signals; signal < end; signal++)
                if (signal->end == now)
                    check_end(medium, signal);
            for (const struct signal *signal = scene->signals; signal < end; signal++)
                if (signal->start == now)
                    medium->operations->start(medium, signal->sender,
                                              &topology->from[signal->sender], now);
            for (int station = 0; station < STATIONS; station++)
                expect(medium->operations->was_busy(medium, station, now) ==
                           scene->busy[now][station],
                       "station %d at %d", station, now);
        }
    }
    expect_cases(WORDS("interfered with", "grey", "missed"));
}

TEST(the_error_curve_has_its_known_values)
{
    const double rates[][2] = {{5, 7.38e-14}, {2, 5.13e-7}, {-1, 0.00114}, {-4, 0.0391}};
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        expect_near(oqpsk_bit_error_rate(from_db(rates[i][0])) / rates[i][1], 1, 0.01);
    const double deliveries[][2] = {{-1.86, 0.1}, {-1.07, 0.5}, {-0.09, 0.9}, {0.87, 0.99}};
    for (size_t i = 0; i < COUNT_OF(deliveries); i++)
        expect_near(mean_delivery(deliveries[i][0], 0), deliveries[i][1], 0.003);
    for (int snr_db = -20; snr_db <= 20; snr_db++)
        expect_near(good_link_share(snr_db, 4), erfc(-(snr_db + 0.09) / 4 / M_SQRT2) / 2, 1e-12);
}
