/* The readers of users' files. Every reader gets the same file, since they tell formats apart by
 * content. */
#include "tests/fuzz/targets.h"

#include "lib/import/gains.h"
#include "lib/import/positions.h"
#include "lib/import/traces.h"

#include <string.h>

static bool is_known_node(const void *context, const char *name)
{
    (void)context;
    return *name != '9';
}

static void check_links(const struct link_rows *links)
{
    for (size_t i = 0; i < links->count; i++)
        REQUIRE(links->rows[i].ratio >= 0 && links->rows[i].ratio <= 1 && links->rows[i].at >= 0);
}

static void run_readers(struct pool *pool, struct bytes contents, const char *path,
                        const struct value *settings)
{
    struct source *file = fuzz_sources(pool, contents)->first;
    file->path = path;
    const struct import import = {
        pool, file, "section", settings, value_new(pool, VALUE_LIST), value_new(pool, VALUE_LIST)};
    struct error error = {0};

    struct positions positions = {0};
    struct cooja_radio radio = {contents.size % 4 < 2, contents.size % 3 == 0,
                                (int)value_whole_or(settings, "channel", EVERY_CHANNEL)};
    bool read = positions_read(&import, radio, &positions, &error);
    check_refusal(read, &error);
    REQUIRE(!read || positions.count > 0);
    for (size_t i = 0; read && i < positions.count; i++)
        REQUIRE(is_within_coordinate_limit(positions.nodes[i].point));
    check_links(&positions.links);

    struct link_rows links = {0};
    read = links_read(&import, &links, &error);
    check_refusal(read, &error);
    REQUIRE(!read || links.count > 0);
    check_links(&links);

    read = gains_read(&import, &links, &error);
    check_refusal(read, &error);
    REQUIRE(!read || links.count > 0);
    for (size_t i = 0; read && i < links.count; i++)
        REQUIRE(links.rows[i].gain_db <= 0);

    struct trace trace = {0};
    read = trace_read(&import, &trace, &error);
    check_refusal(read, &error);
    for (size_t i = 0; read && i < trace.count; i++)
        REQUIRE(trace.moves[i].at >= 0 && trace.moves[i].speed >= 0);

    struct measurements measurements = {0};
    read = measurements_read(&import, (struct node_filter){is_known_node}, &measurements, &error);
    check_refusal(read, &error);
    for (size_t i = 0; read && i < measurements.count; i++)
        REQUIRE(measurements.rows[i].at >= 0 && is_known_node(NULL, measurements.rows[i].node));
}

/* A file alone. Its size decides its name and the few settings. */
void fuzz_imports(struct pool *pool, struct bytes input)
{
    struct value *settings = value_new(pool, VALUE_MAP);
    if (input.size % 2)
        value_set(pool, settings, "time", value_new_text(pool, "time"));
    else
        value_set(pool, settings, "channel", value_new_whole(pool, 11));
    run_readers(pool, input, input.size % 3 ? "input" : "input.topo", settings);
}

/* A file below a line of settings, such as "time=when skip_strays id x y". Words without a value,
 * other than that flag, are the `columns`. */
void fuzz_columns(struct pool *pool, struct bytes input)
{
    static const char *const texts[] = {"node", "time",  "date",     "date_order",
                                        "site", "units", "time_unit"};
    char *text = pool_copy(pool, input.data, input.size);
    size_t length = strcspn(text, "\n");
    text[length] = '\0';
    length += length < input.size;

    struct value *settings = value_new(pool, VALUE_MAP);
    struct value *columns = value_new(pool, VALUE_LIST);
    char *rest;
    for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        const char *name = strsep(&word, "=");
        if (strcmp(name, "skip_strays") == 0)
            value_set(pool, settings, name, value_new_flag(pool, true));
        else if (!word)
            value_append(pool, value_set(pool, settings, "columns", columns),
                         value_new_text(pool, name));
        for (size_t i = 0; word && i < COUNT_OF(texts); i++)
            if (strcmp(name, texts[i]) == 0)
                value_set(pool, settings, name, value_new_text(pool, word));
    }
    run_readers(pool, (struct bytes){input.data + length, input.size - length}, "input", settings);
}
