#include "node/collect/mule/course.h"

#include "lib/base/itinerary.h"
#include "node/collect/mule/mule.h"

struct course {
    struct node *node;
    const struct value *settings;
    struct roster roster;
    const struct point *sites; /* by place in the roster */
    size_t visits;
    struct random random;

    size_t stops; /* made on this journey */

    /* Of these sites, those from `next` to `chosen` are to be visited, and the rest up to `end` are
     * in reserve for any that do not answer. */
    uint32_t *order;
    size_t next, chosen, end;

    size_t walked_to, waypoint;
};

struct course *course_create(struct node *node, const struct value *settings)
{
    const struct value *given = node->briefing->given;
    struct course *course = NEW(node->pool, struct course);
    *course = (struct course){
        .node = node,
        .settings = settings,
        .roster = roster_given(given, "roster"),
        .random =
            itinerary_random(node->briefing->seed, (uint64_t)value_whole(given, "mule.number")),
    };
    size_t all = SIZE_MAX;
    if (!value_is(settings, "path", "waypoints")) {
        course->sites = (const void *)value_bytes(given, "sites").data;
        all = course->roster.count;
    }
    course->visits = value_find(settings, "visits") ? (size_t)value_whole(settings, "visits") : all;
    return course;
}

void course_begin(struct course *course)
{
    const struct node *node = course->node;
    const char *path = value_text(course->settings, "path");
    size_t count = course->roster.count;
    pool_free(course->order);
    course->order = NULL;
    course->stops = course->waypoint = course->next = course->chosen = 0;
    course->end = count;

    if (strcmp(path, "tour") == 0) { /* each mule of the entry takes a strip */
        size_t mules = (size_t)value_whole(course->settings, "mules");
        size_t share = (size_t)value_whole(node->briefing->given, "mule.share");
        course->order = itinerary_sweep(node->pool, course->sites, count, node->briefing->field);
        course->next = count * share / mules;
        course->chosen = course->end = count * (share + 1) / mules;
    } else if (strcmp(path, "walk") != 0 && strcmp(path, "waypoints") != 0) {
        course->order = itinerary_draw(node->pool, path, course->sites, count,
                                       node->briefing->field, &course->random);
    }
}

size_t course_wanted(const struct course *course, size_t visited)
{
    return course->visits - MIN(visited, course->visits);
}

static struct stop stop_at(const struct course *course, size_t site)
{
    return (struct stop){course->sites[site], (node_id)course->roster.entries[site].id};
}

static bool next_nearest(struct course *course, size_t wanted, struct stop *stop)
{
    if (course->next == course->chosen)
        course->chosen += MIN(wanted, course->end - course->chosen);
    if (course->next == course->chosen)
        return false;

    struct point here = platform_position(course->node->platform);
    uint32_t *order = course->order;
    size_t nearest = course->next;
    for (size_t i = nearest + 1; i < course->chosen; i++)
        if (ground_distance_squared(course->sites[order[i]], here) <
            ground_distance_squared(course->sites[order[nearest]], here))
            nearest = i;
    *stop = stop_at(course, order[nearest]);
    order[nearest] = order[course->next++];
    return true;
}

/* Every step counts as a visit, or a walk among the dead would never end. */
static bool next_step(struct course *course, struct stop *stop)
{
    const struct value *given = course->node->briefing->given;
    struct link_map map = {(const void *)value_bytes(given, "link_starts").data,
                           (const void *)value_bytes(given, "links").data};
    uint32_t first = map.starts[course->walked_to];
    uint32_t links = map.starts[course->walked_to + 1] - first;
    if (course->stops == 0)
        course->walked_to = random_below(&course->random, course->roster.count);
    else if (links > 0)
        course->walked_to = map.links[first + random_below(&course->random, links)];
    *stop = stop_at(course, course->walked_to);
    return course->stops++ < course->visits;
}

/* The mule stops where it starts, at each waypoint, and every half of the radio's range between. */
static bool next_on_the_way(struct course *course, struct stop *stop)
{
    const struct value *waypoints = value_find(course->settings, "waypoints");
    struct point here = platform_position(course->node->platform);
    *stop = (struct stop){here, NODE_NONE};
    if (course->stops++ == 0)
        return true;
    if (course->waypoint == waypoints->count)
        return false;

    struct point to = point_of(value_at(waypoints, course->waypoint));
    double share = value_number(course->node->briefing->given, "range") / 2 / distance(here, to);
    if (share < 1)
        to = (struct point){here.x + share * (to.x - here.x), here.y + share * (to.y - here.y),
                            here.z + share * (to.z - here.z)};
    else
        course->waypoint++;
    stop->point = to;
    return true;
}

bool course_next(struct course *course, size_t visited, struct stop *stop)
{
    size_t wanted = course_wanted(course, visited);
    if (wanted == 0)
        return false;
    if (course->order)
        return next_nearest(course, wanted, stop);
    return course->sites ? next_step(course, stop) : next_on_the_way(course, stop);
}
