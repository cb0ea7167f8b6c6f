#include "lib/results/recovery/parts.h"

#include "lib/base/sort.h"

struct component {
    size_t first_node, size;
};

struct parts_writer {
    int64_t run_id;
    const int64_t *ids;
    size_t count;
    size_t *parents;  /* a forest in which each tree is a part, rooted at its first node */
    int64_t *written; /* by node: its part, as the table last had it */
    int64_t *numbers; /* by root */
    struct component *components;
};

struct parts_writer *parts_writer_create(struct pool *pool, int64_t run_id, const int64_t *ids,
                                         size_t count)
{
    struct parts_writer *writer = NEW(pool, struct parts_writer);
    *writer = (struct parts_writer){.run_id = run_id,
                                    .ids = ids,
                                    .count = count,
                                    .parents = NEW_ARRAY(pool, size_t, count),
                                    .written = NEW_ARRAY(pool, int64_t, count),
                                    .numbers = NEW_ARRAY(pool, int64_t, count),
                                    .components = NEW_ARRAY(pool, struct component, count)};
    for (size_t i = 0; i < count; i++) {
        writer->parents[i] = i;
        writer->written[i] = 1;
    }
    return writer;
}

static size_t root_of(size_t *parents, size_t node)
{
    while (parents[node] != node)
        node = parents[node] = parents[parents[node]];
    return node;
}

void parts_link(struct parts_writer *writer, size_t first, size_t second)
{
    first = root_of(writer->parents, first);
    second = root_of(writer->parents, second);
    writer->parents[MAX(first, second)] = MIN(first, second);
}

/* Of two parts of one size, that with the lowest id comes first. */
static int largest_first(const void *a, const void *b)
{
    const struct component *first = a;
    const struct component *second = b;
    if (first->size != second->size)
        return first->size > second->size ? -1 : 1;
    return (first->first_node > second->first_node) - (first->first_node < second->first_node);
}

static void number_parts(struct parts_writer *writer, const bool *alive)
{
    struct component *components = writer->components;
    for (size_t i = 0; i < writer->count; i++)
        components[i] = (struct component){i, 0};
    for (size_t i = 0; i < writer->count; i++)
        components[root_of(writer->parents, i)].size += alive[i];
    size_t count = 0;
    for (size_t i = 0; i < writer->count; i++)
        if (components[i].size > 0)
            components[count++] = components[i];
    stable_sort(components, count, sizeof *components, largest_first);
    for (size_t i = 0; i < count; i++)
        writer->numbers[components[i].first_node] = (int64_t)i + 1;
}

void parts_write(struct parts_writer *writer, struct database *database, const bool *alive,
                 time_us at)
{
    number_parts(writer, alive);
    for (size_t i = 0; i < writer->count; i++) {
        int64_t part = writer->numbers[root_of(writer->parents, i)];
        if (!alive[i] || part == writer->written[i])
            continue;
        writer->written[i] = part;
        DATABASE_RUN(database, "REPLACE INTO parts (run_id, node, at_us, part) VALUES (?, ?, ?, ?)",
                     SQL_WHOLE(writer->run_id), SQL_WHOLE(writer->ids[i]), SQL_WHOLE(at),
                     SQL_WHOLE(part));
    }
    for (size_t i = 0; i < writer->count; i++)
        writer->parents[i] = i;
}

bool parts_are_joined(const struct parts_writer *writer, size_t first, size_t second)
{
    return writer->written[first] == writer->written[second];
}

struct part_change {
    time_us at;
    int64_t part;
};

/* One node's changes, in the order of time. */
struct parts {
    struct part_change *changes;
    size_t count;
};

struct parts *parts_read(const struct history *history)
{
    struct parts *parts = NEW_ARRAY(history->pool, struct parts, history->node_count + 1);
    const char *sql =
        "SELECT node, at_us, part FROM parts WHERE run_id = :run ORDER BY node, at_us";
    sqlite3_stmt *row = database_prepare(history->database, &sql, history->parameters);
    while (row && database_next_row(history->database, row)) {
        struct parts *node = &parts[history_node(history, sqlite3_column_int64(row, 0))];
        APPEND(history->pool, node->changes, node->count,
               (struct part_change){sqlite3_column_int64(row, 1), sqlite3_column_int64(row, 2)});
    }
    sqlite3_finalize(row);
    return parts;
}

static bool has_changed_by(const void *change, const void *at)
{
    return ((const struct part_change *)change)->at <= *(const time_us *)at;
}

static size_t changes_until(const struct parts *parts, size_t node, time_us at)
{
    return count_before(parts[node].changes, parts[node].count, sizeof(struct part_change), &at,
                        has_changed_by);
}

int64_t parts_at(const struct parts *parts, size_t node, time_us at)
{
    size_t passed = changes_until(parts, node, at);
    return passed > 0 ? parts[node].changes[passed - 1].part : 1;
}

bool parts_change_between(const struct parts *parts, size_t node, time_us first, time_us last)
{
    return changes_until(parts, node, first) != changes_until(parts, node, last);
}
