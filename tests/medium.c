/* The topology and the medium, against checkers that compare everything with everything. */
#include "radio-model/medium.h"
#include "tests/support/test.h"

enum { STATIONS = 24, SLOTS = 400 };

/* Whole coordinates, so that many distances lie exactly on a limit. */
struct scene {
    struct point positions[STATIONS];
    int range, interference;
    struct topology *topology;
};

static struct scene random_scene(struct random *random)
{
    struct scene scene = {.range = 1 + random_below(random, 8)};
    scene.interference = scene.range + random_below(random, 4);
    for (int i = 0; i < STATIONS; i++)
        scene.positions[i] =
            (struct point){(double)random_below(random, 20) - 10,
                           (double)random_below(random, 20) - 10, (double)random_below(random, 3)};
    scene.topology = topology_create(test_pool, scene.positions, STATIONS,
                                     &(struct coverage){{scene.range, scene.interference}});
    return scene;
}

static bool near(const struct scene *scene, int a, int b, int limit)
{
    struct point p = scene->positions[a];
    struct point q = scene->positions[b];
    return pow(p.x - q.x, 2) + pow(p.y - q.y, 2) + pow(p.z - q.z, 2) <= limit * limit;
}

TEST(links_and_components_match_all_pairs)
{
    EACH_SEED (seed, 200) {
        struct random random = random_stream(seed, 0, "test");
        struct scene scene = random_scene(&random);
        bool joined[STATIONS][STATIONS];
        size_t links = 0;
        for (int a = 0; a < STATIONS; a++) {
            for (int b = 0; b < STATIONS; b++) {
                joined[a][b] = near(&scene, a, b, scene.range);
                links += a < b && joined[a][b];
                expect(topology_reaches(scene.topology, a, b) == (a != b && joined[a][b]));
            }
        }
        expect(topology_link_count(scene.topology) == links);

        for (int via = 0; via < STATIONS; via++)
            for (int a = 0; a < STATIONS; a++)
                for (int b = 0; b < STATIONS; b++)
                    joined[a][b] |= joined[a][via] && joined[via][b];
        uint32_t components[STATIONS];
        size_t count = topology_components(scene.topology, false, components);
        for (int a = 0; a < STATIONS; a++)
            for (int b = 0; b < STATIONS; b++)
                expect(components[a] < count && joined[a][b] == (components[a] == components[b]));
    }
}

struct signal {
    int sender, start, end;
};

static bool disturbed(const struct scene *scene, const struct signal *signals, size_t count,
                      const struct signal *ignored, int station, int from, int until)
{
    for (const struct signal *other = signals; other < signals + count; other++)
        if (other != ignored && other->start < until && other->end > from &&
            near(scene, other->sender, station, scene->interference))
            return true;
    return false;
}

static size_t check_end(const struct scene *scene, struct medium *medium,
                        const struct signal *signals, size_t count, const struct signal *ending)
{
    size_t heard;
    const struct reception *reception =
        medium->operations->end(medium, ending->sender, ending->end, &heard);
    const struct reception *end = reception + heard;
    size_t clean = 0;
    for (int station = 0; station < STATIONS; station++) {
        if (station == ending->sender || !near(scene, ending->sender, station, scene->range))
            continue;
        expect(reception < end && (int)reception->station == station);
        expect(reception->clean ==
               !disturbed(scene, signals, count, ending, station, ending->start, ending->end));
        clean += reception++->clean;
    }
    expect(reception == end);
    return clean;
}

TEST(reception_matches_a_brute_force_overlap_check)
{
    size_t clean = 0;
    EACH_SEED (seed, 100) {
        struct random random = random_stream(seed, 0, "test");
        struct scene scene = random_scene(&random);
        struct signal signals[STATIONS * SLOTS];
        size_t count = 0;
        for (int sender = 0; sender < STATIONS; sender++) {
            for (int end = 0; end < SLOTS - 100; count++) {
                int start = end + random_below(&random, 80);
                end = start + 1 + random_below(&random, 6);
                signals[count] = (struct signal){sender, start, end};
            }
        }

        struct medium *medium = collision_medium_create(test_pool, STATIONS);
        for (int now = 0; now < SLOTS; now++) {
            for (size_t i = 0; i < count; i++)
                if (signals[i].end == now)
                    clean += check_end(&scene, medium, signals, count, &signals[i]);
            int station = random_below(&random, STATIONS);
            expect(medium->operations->was_busy(medium, station, now - 2) ==
                   disturbed(&scene, signals, count, NULL, station, now - 2, now));
            for (size_t i = 0; i < count; i++)
                if (signals[i].start == now)
                    medium->operations->start(medium, signals[i].sender,
                                              &scene.topology->from[signals[i].sender], now);
        }
    }
    expect(clean > 0);
}
