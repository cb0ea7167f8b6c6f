/* Tries bombs on a run's past, one position and one reading at a time. */
#include "tests/support/audit.h"

#include "tests/support/rows.h"

#include <math.h>
#include <stdlib.h>

struct scene {
    const struct hindsight *run;
    moment when;
    double side, radius; /* one of them is 0 */
    int count, ids[HINDSIGHT_NODES];
    double x[HINDSIGHT_NODES], y[HINDSIGHT_NODES];
    bool *is_stored;
    int stored;
    node_set *tried; /* by the search for the worst position */
    size_t tried_count;
    int worst;
};

static struct scene scene_at(const struct hindsight *run, moment when, double side, double radius)
{
    struct scene scene = {run, when, side, radius};
    long long at_us = MOMENT_US(when);
    EACH_ROW (row, run->database,
              "SELECT id, coalesce(l.x + share * (to_x - l.x), n.x), "
              "coalesce(l.y + share * (to_y - l.y), n.y) FROM nodes AS n LEFT JOIN "
              "(SELECT *, max(at_us), iif(%lld >= arrives_us, 1, (%lld.0 - at_us) / (arrives_us - "
              "at_us)) "
              " AS share FROM legs WHERE at_us <= %lld GROUP BY node) AS l ON node = id",
              at_us, at_us, at_us) {
        scene.ids[scene.count] = whole(row, 0);
        scene.x[scene.count] = real(row, 1);
        scene.y[scene.count++] = real(row, 2);
    }
    scene.is_stored = NEW_ARRAY(test_pool, bool, run->reading_count);
    for (size_t i = 0; i < run->reading_count; i++)
        scene.stored += scene.is_stored[i] = GIVES(run, &run->readings[i], when);
    return scene;
}

static node_set victims(const struct scene *scene, double x, double y)
{
    const double rounding = 1e-9;
    node_set hit = 0;
    for (int i = 0; i < scene->count; i++) {
        double dx = fabs(scene->x[i] - x), dy = fabs(scene->y[i] - y);
        if (scene->radius ? hypot(dx, dy) <= scene->radius + rounding
                          : fmax(dx, dy) <= scene->side / 2 + rounding)
            hit |= ONLY_NODE(scene->ids[i]);
    }
    return hit;
}

static int losses(const struct scene *scene, node_set hit)
{
    int lost = 0;
    for (size_t i = 0; i < scene->run->reading_count; i++)
        lost += scene->is_stored[i] &&
                !GIVES(scene->run, &scene->run->readings[i], scene->when, .without = hit);
    return lost;
}

static int still_available(const struct scene *scene, node_set hit)
{
    node_set off = hit | nodes_in_spells(&scene->run->outages, scene->when);
    int available = 0;
    for (size_t i = 0; i < scene->run->reading_count; i++)
        available += scene->is_stored[i] &&
                     GIVES(scene->run, &scene->run->readings[i], scene->when, .without = hit) &&
                     GIVES(scene->run, &scene->run->readings[i], scene->when, .without = off);
    return available;
}

static void try_position(struct scene *scene, double x, double y)
{
    node_set hit = victims(scene, x, y);
    for (size_t i = 0; i < scene->tried_count; i++)
        if (scene->tried[i] == hit)
            return;
    APPEND(test_pool, scene->tried, scene->tried_count, hit);
    int lost = losses(scene, hit);
    scene->worst = MAX(scene->worst, lost);
}

/* The victims change only where the bomb's edge crosses a node. So it is enough to try each
 * position with two nodes on the edge, and those a step away from it in every direction. */
static void try_around(struct scene *scene, double x, double y)
{
    const double step = 1e-5;
    for (int i = 0; i < 9; i++)
        try_position(scene, x + step * (i % 3 - 1), y + step * (int)(i / 3 - 1));
}

static int worst_losses(struct scene *scene)
{
    for (int a = 0; a < scene->count; a++)
        for (int b = 0; b < scene->count; b++) {
            double dx = scene->x[b] - scene->x[a], dy = scene->y[b] - scene->y[a];
            double apart = hypot(dx, dy);
            for (int corner = 0; scene->side && corner < 4; corner++)
                try_around(scene, scene->x[a] + scene->side * (corner & 1 ? 0.5 : -0.5),
                           scene->y[b] + scene->side * (corner & 2 ? 0.5 : -0.5));
            try_position(scene, scene->x[a], scene->y[a]);
            if (apart > 0 && apart < 2 * scene->radius) {
                double rise = sqrt(scene->radius * scene->radius - apart * apart / 4) / apart;
                try_around(scene, scene->x[a] + dx / 2 - rise * dy,
                           scene->y[a] + dy / 2 + rise * dx);
            }
        }
    return scene->worst;
}

static bool holds_wrong_fragment(const struct scene *scene)
{
    for (size_t i = 0; i < scene->run->reading_count; i++) {
        const struct holdings *copies = &scene->run->readings[i].copies;
        for (const struct holding *copy = copies->at; copy != copies->at + copies->count; copy++)
            if (copy->fragment >= 0 && !copy->is_right && copy->from <= scene->when &&
                scene->when < copy->until)
                return true;
    }
    return false;
}

static double cell(const struct value *row, const char *column)
{
    return strtod(value_text(row, column), NULL);
}

static void check_map(struct scene scene, const char *at)
{
    const char *size = scene.radius ? text("radius=%g", scene.radius) : text("side=%g", scene.side);
    const struct value *map = parse_json(
        succeeded(motebed("query", scene.run->database, "blast", size, at, "cells=3", "--json")));
    expect(value_count(map) > 1 || scene.stored == 0, "%s %s", size, at);
    for (size_t i = 0; scene.stored > 0 && i < value_count(map); i++) {
        const struct value *row = value_at(map, i);
        double x = cell(row, "x"), y = cell(row, "y");
        int items = cell(row, "items"), lost = cell(row, "items_lost");
        int expected = losses(&scene, victims(&scene, x, y));
        expect(items == scene.stored && lost == expected, "%s %s, row %zu: %d of %d, not %d of %d",
               size, at, i, lost, items, expected, scene.stored);
        int available = still_available(&scene, victims(&scene, x, y));
        expect_near(cell(row, "availability") * items, available, 0.01);
        note_case(available < items - lost, "a blast while nodes are down");
        if (i > 0)
            continue;
        bool has_wrong = holds_wrong_fragment(&scene);
        expect(lost == worst_losses(&scene) || (scene.radius && has_wrong),
               "%s %s: the worst bomb takes %d, not %d", size, at, scene.worst, lost);
        const char *form = scene.run->generation_count ? "codewords"
                           : has_wrong                 ? "wrong fragments"
                                                       : "copies";
        note_case(lost > 0 && lost < items,
                  text("%s on %s", scene.radius ? "disk" : "square", form));
    }
}

static void check_robustness(const struct hindsight *run, double side)
{
    const struct value *rows = parse_json(succeeded(
        motebed("query", run->database, "robustness", text("side=%g", side), "steps=4", "--json")));
    expect_equal(value_count(rows), 4);
    for (size_t step = 0; step < 4; step++) {
        const struct value *row = value_at(rows, step);
        time_us at_us = llround(1e6 * cell(row, "time_s"));
        struct scene scene = scene_at(run, MOMENT(at_us, AFTER_NODES), side, 0);
        int stored = 0, surviving = 0;
        for (int node = 0; node < scene.count; node++) {
            node_set hit = victims(&scene, scene.x[node], scene.y[node]);
            for (size_t i = 0; i < run->reading_count; i++) {
                const struct past_reading *reading = &run->readings[i];
                if (reading->source != scene.ids[node] ||
                    !GIVES(run, reading, scene.when, .without_collected = EVERY_NODE))
                    continue;
                stored++;
                surviving += GIVES(run, reading, scene.when, hit, EVERY_NODE);
            }
        }
        expect_text(text("side %g, step %zu: %s of %s", side, step, value_text(row, "surviving"),
                         value_text(row, "items")),
                    text("side %g, step %zu: %d of %d", side, step, surviving, stored));
        note_case(surviving > 0 && surviving < stored, "robustness");
    }
}

void expect_true_blasts(const struct hindsight *run, struct random *random)
{
    /* Whole seconds meet the faults, and multiples of 5 m put a grid's nodes on the bomb's edge. */
    int at_s = random_below(random, MIN(run->end_us / 1000000, 60));
    bool is_end = random_chance(random, 0.3);
    moment when = is_end ? run->end : MOMENT(at_s * 1000000LL, BEFORE_FAULTS);
    const char *at = is_end ? "at=null" : text("at=%d", at_s);
    double side = 5.0 * (1 + random_below(random, 5));
    check_map(scene_at(run, when, side, 0), at);
    check_map(scene_at(run, when, 0, 3.3 + random_below(random, 12)), at);
    check_robustness(run, side);
}
