/* The `apps` and `traffic` sections. */
#include "lib/scenario/schema.h"

#include "lib/wire/briefing.h"
#include "lib/wire/frame.h"
#include "lib/wire/values.h"

static const struct choice key_policies[] = {
    {"app",
     "All of the application's readings share one key, its position in `apps`, counted from 0."},
    {"random", "Each reading gets a new random 32-bit key."},
    {0},
};

static const struct choice date_orders[] = {
    {"day-first", "01/06/2024 is the first of June."},
    {"month-first", "01/06/2024 is the sixth of January."},
    {0},
};

static const struct choice time_units[] = {
    {"ns", "The numbers are nanoseconds."},      {"us", "The numbers are microseconds."},
    {"ms", "The numbers are milliseconds."},     {"s", "The numbers are seconds."},
    {"min", "The numbers are minutes."},         {"h", "The numbers are hours."},
    {"d", "Days, in which spreadsheets count."}, {0},
};

static const struct key readings_keys[] = {
    {"path", KEY_PATH, .required = true,
     .help = "The path of a table, such as a CSV file. Each row becomes one reading."},
    {"columns", COLUMN_NAMES,
     .help = "Gives the headings of a table without a header, in order, as in "
             "`[date, time, node, celsius]`."},
    {"node", KEY_TEXT,
     .help =
         "The heading of the column that says which node took each row. The default is a column "
         "called `node`, `mote`, `sensor`, `device` or `id`, with or without `id` after it."},
    {"time", KEY_TEXT,
     .help =
         "The heading of a column of seconds or dates that says when each reading is taken. The "
         "earliest is taken at `start`. Without it, readings follow the application's period."},
    {"date", KEY_TEXT,
     .help = "The heading of the column of dates, where `time` holds only the time of day. The "
             "default is a column called `date`."},
    {"date_order", KEY_CHOICE, .choices = date_orders,
     .help = "Decides dates such as 01/06/2024. It is needed only if no row shows the order."},
    {"time_unit", KEY_CHOICE, .choices = time_units,
     .help = "The unit of `time`, where that holds numbers. The default is the unit that ends its "
             "heading, or that of a count since 1970, or else seconds."},
    {"value", KEY_TEXT,
     .help = "The heading of a column of numbers, which gives each reading its value. A reading "
             "whose cell holds no number has no value."},
    {"skip_strays", KEY_FLAG,
     .help = "Passes over rows that lack a node or a time, or whose node is not in the field, and "
             "keeps other short rows. Warnings count them. By default they are errors."},
    {0},
};

const struct key app_keys[] = {
    {"name", KEY_TEXT,
     .help = "The application's name in the results. The default is app1, app2 and so on."},
    {"size", KEY_WHOLE, .fallback = "8", .min = 1, .max = READING_LIMIT,
     .help = "The size of a reading, in bytes. With `readings`, it grows to fit the longest row."},
    {"readings", KEY_SECTION, .keys = readings_keys,
     .help =
         "Takes the readings from a file of real measurements. Without it, they are random bytes."},
    {"senses", KEY_TEXT,
     .help = "Instead of `readings`, samples the phenomenon with this name. The value takes the "
             "first 4 bytes of each reading."},
    {"above", QUANTITY, .help = "A sample becomes a reading only if its value is above this."},
    {"below", QUANTITY, .help = "A sample becomes a reading only if its value is below this."},
    {"class", KEY_TEXT, .help = "Only sensors of the class with this name take readings."},
    {"nodes", KEY_NODE, SHAPE_LIST,
     .help = "The nodes that take readings for this application. The default is every sensor."},
    {"producers", NODE_COUNT,
     .help = "Instead of `nodes`, this many nodes are chosen at random to take readings."},
    {"period", KEY_TIME, SHAPE_RANGE, .positive = true,
     .help = "The time between a node's readings. With a range, each node draws its own period "
             "from it, once. Each node starts at a random phase. The default is 1 s."},
    {"step", KEY_TIME, .positive = true,
     .help = "Periods that are drawn from a range are multiples of this time."},
    {"mean_period", KEY_TIME, .positive = true,
     .help = "Instead of `period`, a node takes readings as a Poisson process, with this mean time "
             "between them."},
    {"probability", SHARE, .shape = SHAPE_LIST,
     .help = "Instead of `period`, a node takes a reading in each `tick` with this probability. "
             "With a list, nodes take its values in rotation: `[0.1, 0.2]` gives even ids 0.1 and "
             "odd ids 0.2."},
    {"tick", KEY_TIME, .positive = true,
     .help = "The length of the time slot to which `probability` applies. The default is 1 s."},
    {"start", KEY_TIME, .fallback = "0s", .help = "No reading is taken before this time."},
    {"stop", KEY_TIME, .help = "No reading is taken at this time or later."},
    {"count", KEY_WHOLE,
     .help = "Each node stops after this many samples, including those that it misses while it is "
             "down."},
    {"keys", KEY_CHOICE, .fallback = "app", .choices = key_policies,
     .help = "Sets the key under which a reading is stored and looked up, as in a hash table."},
    {"replicas", KEY_WHOLE, .min = 1, .max = 32,
     .help = "Overrides `storage.replicas` for this application, in the schemes that allow that."},
    {0},
};

const struct key traffic_keys[] = {
    {"mean_period", KEY_TIME, .fallback = "1s", .positive = true,
     .help = "The mean time between a node's frames."},
    {"payload", KEY_WHOLE, .fallback = "50", .min = 1, .max = PAYLOAD_LIMIT,
     .help = "The size of each frame's MAC payload, in bytes."},
    {0},
};

/* Refuses the key `name` in an application that lacks the key `with`. If `displaced`, `--set` has
 * replaced a key of the file's schedule, and `name` is removed without an error. */
static bool goes_with(struct value *app, const char *path, const char *name, const char *with,
                      bool displaced, struct error *error)
{
    const struct value *value = value_find(app, name);
    if (!value || value_find(app, with))
        return true;
    value_remove(app, name);
    return displaced || refuse_at(error, value->origin, "%s.%s goes with %s", path, name, with);
}

/* Checks the keys that say when readings are taken, and fills in their defaults. */
static bool check_schedule(struct pool *pool, struct value *app, const char *path,
                           struct error *error)
{
    size_t keys = app->count;
    if (!rule_one_of(app, path, NAMES("period", "mean_period", "probability"), false, error))
        return false;
    bool displaced = app->count < keys;

    const struct value *chances = value_find(app, "probability");
    if (chances && chances->count == 0)
        return refuse_at(error, chances->origin, "%s.probability is an empty list", path);
    if (chances) {
        set_default(pool, app, "tick", value_new_time(pool, SECOND));
    } else if (!value_find(app, "mean_period")) {
        struct value *range = value_new(pool, VALUE_LIST);
        value_append(pool, range, value_append(pool, range, value_new_time(pool, SECOND)));
        set_default(pool, app, "period", range);
    }
    if (!goes_with(app, path, "tick", "probability", displaced, error) ||
        !goes_with(app, path, "step", "period", displaced, error))
        return false;

    const struct value *step = value_find(app, "step");
    const struct value *range = value_find(app, "period");
    if (step && value_at(range, 1)->whole / step->whole * step->whole < value_at(range, 0)->whole)
        return refuse_at(error, step->origin, "%s: no multiple of step lies within period", path);
    return true;
}

static bool check_values(struct pool *pool, const struct value *scenario, struct value *app,
                         const char *path, struct error *error)
{
    if (!rule_one_of(app, path, NAMES("readings", "senses"), false, error))
        return false;
    const struct value *senses = value_find(app, "senses");
    const struct value *below = value_find(app, "below");
    const struct value *threshold = below ? below : value_find(app, "above");
    if (threshold && !app_has_values(app))
        return refuse_at(error, threshold->origin,
                         "%s.%s needs a value: set senses, or readings.value", path,
                         below ? "below" : "above");
    if (below && below->number <= value_number_or(app, "above", -INFINITY))
        return refuse_at(error, below->origin, "%s: no value is above %g and below %g", path,
                         value_number(app, "above"), below->number);
    if (senses && value_whole(app, "size") < SENSED_VALUE_BYTES)
        return refuse_at(error, value_find(app, "size")->origin,
                         "%s.size must be at least %d, to hold the value that is sensed", path,
                         SENSED_VALUE_BYTES);
    return rule_names_entry(senses, pool_printf(pool, "%s.senses", path),
                            value_find(scenario, "phenomena"), "phenomena", "phenomenon", error);
}

bool apps_rules(const struct resolver *resolver, struct value *scenario, struct error *error)
{
    struct pool *pool = resolver->pool;
    const struct value *apps = value_find(scenario, "apps");
    if (value_count(apps) > APP_LIMIT)
        return refuse_at(error, apps->origin, "apps: there can be at most %d", APP_LIMIT);
    for (size_t i = 0; i < value_count(apps); i++) {
        struct value *app = value_at(apps, i);
        const char *path = pool_printf(pool, "apps[%zu]", i);
        set_default(pool, app, "name", value_new_text(pool, pool_printf(pool, "app%zu", i + 1)));
        if (value_time_or(app, "stop", TIME_NEVER) <= value_time(app, "start"))
            return refuse_at(error, value_find(app, "stop")->origin,
                             "%s.stop must come after its start", path);
        if (!rule_one_of(app, path, NAMES("nodes", "producers"), false, error) ||
            !rule_one_of(app, path, NAMES("readings", "producers"), false, error) ||
            !rule_one_of(app, path, NAMES("nodes", "class"), false, error) ||
            !rule_names_entry(value_find(app, "class"), pool_printf(pool, "%s.class", path),
                              value_find(scenario, "classes"), "classes", "class", error) ||
            !check_schedule(pool, app, path, error) ||
            !check_values(pool, scenario, app, path, error))
            return false;
    }
    return rule_names_differ(apps, "apps", error);
}
