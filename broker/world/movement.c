#include "broker/world/movement.h"

#include "lib/import/traces.h"

struct playback {
    time_us duration;
    time_us period; /* after which the trace starts again; the duration if it does not */
};

/* The rectangle around all that the traces say, even after the end of the run. */
struct traced_area {
    struct point low, high;
    bool *is_traced; /* for each site */
    size_t nodes;
    const char *path; /* of the first trace that leaves the field, or else of the last one */
    bool leaves_field;
};

/* Builds a site's route from all the moves that the trace has for it. */
static void build_route(struct pool *pool, struct site *site, const struct trace_move *moves,
                        size_t count, struct playback playback)
{
    struct leg *legs = NULL;
    size_t made = 0;
    struct leg leg = leg_towards(0, site->position, site->position, 0);
    for (time_us start = 0; start < playback.duration; start += playback.period) {
        for (size_t i = 0; i < count && start + moves[i].at < playback.duration; i++) {
            leg = trace_move_leg(&moves[i], start + moves[i].at, &leg);
            if (made > 0 && legs[made - 1].at == leg.at)
                legs[made - 1] = leg;
            else
                APPEND(pool, legs, made, leg);
        }
    }
    if (made > 0 && legs[0].at == 0)
        site->position = legs[0].from;
    site->route = (struct route){legs, made};
}

/* ns-2's traces put every node in its place at time 0, and that is not yet its departure. One
 * that is only put there, such as a roadside unit, stays. */
static void limit_presence(struct site *site, const struct trace_move *moves, size_t count)
{
    size_t first = 0;
    while (first < count && moves[first].jump && moves[first].at == 0)
        first++;
    if (first == count)
        return;
    bool only_jumps = true;
    struct leg leg = leg_towards(0, site->position, site->position, 0);
    for (size_t i = 0; i < count; i++) {
        only_jumps &= moves[i].jump;
        leg = trace_move_leg(&moves[i], moves[i].at, &leg);
    }
    site->arrives_at = site->starts_at = moves[only_jumps ? 0 : first].at;
    site->leaves_at = MAX(leg_arrival(&leg), site->arrives_at + 1);
}

/* Returns the site for each node number of the trace. */
static struct site **map_trace_nodes(struct pool *pool, const struct value *names,
                                     struct field *field, struct error *error)
{
    struct site **sites = NEW_ARRAY(pool, struct site *, MAX(field->count, value_count(names)));
    for (size_t i = 0; !names && i < field->count; i++)
        sites[field->sites[i].place] = &field->sites[i];
    for (size_t i = 0; i < value_count(names); i++) {
        sites[i] = (struct site *)field_find(field, value_at(names, i));
        if (!sites[i]) {
            (void)refuse_at(error, names->origin, "field.movement: nodes[%zu] is not in the field",
                            i);
            return NULL;
        }
    }
    return sites;
}

static void cover(struct traced_area *traced, struct area field, struct point point)
{
    traced->low = (struct point){MIN(traced->low.x, point.x), MIN(traced->low.y, point.y), 0};
    traced->high = (struct point){MAX(traced->high.x, point.x), MAX(traced->high.y, point.y), 0};
    traced->leaves_field |= !within(field.x, point.x) || !within(point.x, field.x + field.width) ||
                            !within(field.y, point.y) || !within(point.y, field.y + field.height);
}

/* Adds the journey of a site, which stands at its starting position. */
static void cover_moves(struct traced_area *traced, const struct field *field,
                        const struct site *site, const struct trace_move *moves, size_t count)
{
    traced->nodes += !traced->is_traced[site_index(field, site)];
    traced->is_traced[site_index(field, site)] = true;
    struct point point = site->position;
    cover(traced, field->area, point);
    for (size_t i = 0; i < count; i++) {
        point.x = moves[i].axes & AXIS_X ? moves[i].point.x : point.x;
        point.y = moves[i].axes & AXIS_Y ? moves[i].point.y : point.y;
        cover(traced, field->area, point);
    }
}

static bool apply_trace(struct pool *pool, const struct scenario *scenario,
                        const struct value *settings, struct field *field,
                        struct traced_area *traced, struct error *error)
{
    struct import import;
    if (!import_named_file(scenario, settings, "field.movement", &import, error))
        return false;
    const struct source *source = import.source;
    const struct value *names = value_find(settings, "nodes");
    struct site **sites = map_trace_nodes(pool, names, field, error);
    struct trace trace;
    if (!sites || !trace_read(&import, &trace, error))
        return false;
    traced->path = traced->leaves_field ? traced->path : source->path;

    time_us duration = value_time(scenario->settings, "duration");
    bool repeats = value_find(settings, "repeat") ? value_flag(settings, "repeat") : trace.repeats;
    bool en_route = value_is(settings, "present", "en-route");
    if (en_route && repeats)
        return refuse_at(error, value_find(settings, "present")->origin,
                         "field.movement.present: en-route needs a trace that ends; set `repeat` "
                         "to false");
    struct playback playback = {duration, repeats && trace.last_at > 0 ? trace.last_at : duration};
    if ((size_t)(duration / playback.period) > LEG_LIMIT / trace.count)
        return refuse_at(error, settings->origin,
                         "%s gives more than the limit of %d moves, with its repeats", source->path,
                         LEG_LIMIT);

    size_t known = names ? names->count : field->count;
    for (size_t first = 0, end = 0; first < trace.count; first = end) {
        const struct trace_move *order = &trace.moves[first];
        struct origin origin = {source->path, order->line};
        while (end < trace.count && trace.moves[end].node == order->node)
            end++;
        if (order->node >= known)
            return refuse_at(
                error, origin, "the trace counts from 0 and moves node %u, but %s %zu", order->node,
                names ? "field.movement.nodes lists only" : "the field has only", known);
        if (sites[order->node]->route.count > 0)
            return refuse_at(error, origin, "node %lld has a route already",
                             (long long)sites[order->node]->id);
        if (en_route)
            limit_presence(sites[order->node], order, end - first);
        build_route(pool, sites[order->node], order, end - first, playback);
        cover_moves(traced, field, sites[order->node], order, end - first);
    }
    return true;
}

static bool has_default_size(const struct value *settings)
{
    const struct value *width = value_find(settings, "width");
    return width && width->is_default && value_find(settings, "height")->is_default &&
           !value_find(settings, "density");
}

/* Gives the field a new rectangle, in which the nodes that stand still keep their relative places.
 */
static void move_field(struct field *field, struct area to, const bool *is_traced)
{
    struct area from = field->area;
    for (size_t i = 0; i < field->count; i++) {
        struct point *point = &field->sites[i].position;
        if (!is_traced[i])
            *point = (struct point){to.x + (point->x - from.x) / from.width * to.width,
                                    to.y + (point->y - from.y) / from.height * to.height, point->z};
    }
    field->area = to;
}

/* Schemes hash keys to points of the field's rectangle, so it should be where the nodes are. */
static void fit_field(struct pool *pool, const struct scenario *scenario, struct field *field,
                      const struct traced_area *traced)
{
    struct value *settings = value_find(scenario->settings, "field");
    struct area area = field->area;
    struct area trace = {traced->low.x, traced->low.y, traced->high.x - traced->low.x,
                         traced->high.y - traced->low.y};
    bool moves_all = traced->nodes == field->count;
    bool is_apart = traced->low.x > area.x + area.width || traced->high.x < area.x ||
                    traced->low.y > area.y + area.height || traced->high.y < area.y;
    if (has_default_size(settings) && traced->leaves_field && (moves_all || is_apart)) {
        move_field(field, trace, traced->is_traced);
        /* Recorded with a size, the scenario would give another field when it is replayed. */
        value_remove(settings, "width");
        value_remove(settings, "height");
        return;
    }

    /* A few nodes that walk in and out do no harm. */
    bool misfits = traced->leaves_field && (is_apart || 2 * traced->nodes >= field->count);
    bool is_corner = has_default_size(settings) && moves_all &&
                     trace.width * trace.height < area.width * area.height / 4;
    bool has_positions =
        !value_is(settings, "layout", "links") && !value_is(settings, "layout", "ztree");
    if (has_positions && (misfits || is_corner))
        append_warning(
            pool, scenario->warnings,
            "%s: nodes %s the field, which is %g m by %g m from (%g, %g); their moves span "
            "%g m by %g m from (%g, %g). Schemes that hash keys to places use the field",
            traced->path, traced->leaves_field ? "leave" : "keep to a small part of", area.width,
            area.height, area.x, area.y, trace.width, trace.height, trace.x, trace.y);
}

bool movement_apply(struct pool *pool, const struct scenario *scenario, struct field *field,
                    struct error *error)
{
    const struct value *traces = value_find(scenario->settings, "field.movement");
    if (value_count(traces) == 0)
        return true;
    struct traced_area traced = {.low = {INFINITY, INFINITY, 0},
                                 .high = {-INFINITY, -INFINITY, 0},
                                 .is_traced = NEW_ARRAY(pool, bool, field->count)};
    for (size_t i = 0; i < traces->count; i++)
        if (!apply_trace(pool, scenario, value_at(traces, i), field, &traced, error))
            return false;
    fit_field(pool, scenario, field, &traced);
    return true;
}
