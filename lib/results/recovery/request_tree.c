#include "lib/results/recovery/request_tree.h"

#include "lib/base/hash.h"
#include "lib/base/sort.h"

int64_t app_number(const char *name)
{
    return (int64_t)(hash_text(name, 0) >> 1);
}

/* Whether the reading lies above the LEAST traits of `lower` and below the MOST traits of `upper`.
 */
static bool lies_between(const struct sensed_reading *reading, const int64_t *lower,
                         const int64_t *upper)
{
    if (reading->created_at < lower[REQUEST_LEAST_CREATED] ||
        reading->created_at > upper[REQUEST_MOST_CREATED] ||
        reading->key < lower[REQUEST_LEAST_KEY] || reading->key > upper[REQUEST_MOST_KEY])
        return false;
    if (lower[REQUEST_LEAST_APP] == INT64_MIN && upper[REQUEST_MOST_APP] == INT64_MAX)
        return true;
    int64_t app = app_number(reading->app);
    return app >= lower[REQUEST_LEAST_APP] && app <= upper[REQUEST_MOST_APP];
}

bool request_selects(const struct scored_request *request, const struct sensed_reading *reading)
{
    return lies_between(reading, request->traits, request->traits) &&
           filter_passes(&request->filter, &reading->attributes);
}

static int by_traits(const void *a, const void *b)
{
    const int64_t *first = ((const struct scored_request *)a)->traits;
    const int64_t *second = ((const struct scored_request *)b)->traits;
    for (size_t i = 0; i < REQUEST_TRAIT_COUNT; i++)
        if (first[i] != second[i])
            return first[i] < second[i] ? -1 : 1;
    return 0;
}

/* Takes the branches below this one from `*unused`. */
static void build(struct request_branch *branch, struct scored_request *requests, size_t count,
                  struct request_branch **unused)
{
    branch->first = requests;
    if (count == 1) {
        memcpy(branch->least, requests->traits, sizeof branch->least);
        memcpy(branch->most, requests->traits, sizeof branch->most);
        return;
    }
    struct request_branch *halves = branch->halves = *unused;
    *unused += 2;
    build(&halves[0], requests, count / 2, unused);
    build(&halves[1], requests + count / 2, count - count / 2, unused);
    for (size_t i = 0; i < REQUEST_TRAIT_COUNT; i++) {
        branch->least[i] = MIN(halves[0].least[i], halves[1].least[i]);
        branch->most[i] = MAX(halves[0].most[i], halves[1].most[i]);
    }
}

struct request_branch *request_tree_build(struct pool *pool, struct scored_request *requests,
                                          size_t count)
{
    stable_sort(requests, count, sizeof *requests, by_traits);
    struct request_branch *root = NEW_ARRAY(pool, struct request_branch, 2 * count - 1);
    struct request_branch *unused = root + 1;
    build(root, requests, count, &unused);
    return root;
}

/* To which of a branch's requests something applies. MIXED also stands for "cannot tell". */
enum extent { TO_NONE, TO_ALL, MIXED };

static enum extent selection_extent(const struct request_branch *branch, const struct group *group)
{
    enum extent extent = TO_NONE;
    for (size_t i = 0; i < group->reading_count; i++) {
        if (!lies_between(&group->readings[i], branch->least, branch->most))
            continue;
        if (branch->least[REQUEST_FILTER] < branch->most[REQUEST_FILTER])
            return MIXED;
        if (!filter_passes(&branch->first->filter, &group->readings[i].attributes))
            continue;
        if (!lies_between(&group->readings[i], branch->most, branch->least))
            return MIXED;
        extent = TO_ALL;
    }
    return extent;
}

static bool is_switched_between(const struct run_node *node, time_us first, time_us last)
{
    struct moment from = moment_after(first);
    struct moment until = moment_after(last);
    return node->outage_count > 0 && (next_outage(node, from) != next_outage(node, until) ||
                                      is_down_at(node, from) != is_down_at(node, until));
}

/* TO_ALL if the holding is there for all the requests, and each would judge its reach alike. */
static enum extent holding_extent(const struct request_branch *branch,
                                  const struct holding *holding, const struct history *history,
                                  const struct parts *parts)
{
    const int64_t *least = branch->least;
    const int64_t *most = branch->most;
    if (holding->from.at > most[REQUEST_AT] || holding->until.at <= least[REQUEST_AT])
        return TO_NONE;
    int64_t node = (int64_t)holding->node;
    bool is_own_for_some = holding->collected && least[REQUEST_ASKER] < most[REQUEST_ASKER] &&
                           least[REQUEST_ASKER] <= node && node <= most[REQUEST_ASKER];
    bool differs =
        holding->from.at > least[REQUEST_AT] || holding->until.at <= most[REQUEST_AT] ||
        least[REQUEST_PART] < most[REQUEST_PART] || is_own_for_some ||
        is_switched_between(&history->nodes[node], least[REQUEST_AT], most[REQUEST_AT]) ||
        (least[REQUEST_PART] > PART_OF_MULE &&
         parts_change_between(parts, holding->node, least[REQUEST_AT], most[REQUEST_AT]));
    return differs ? MIXED : TO_ALL;
}

void request_tree_search(struct request_branch *root, const struct group *group,
                         const struct history *history, const struct parts *parts,
                         branch_visitor *visit, void *context)
{
    enum extent selected = selection_extent(root, group);
    if (selected == TO_NONE)
        return;
    enum extent held = TO_NONE;
    for (size_t i = 0; i < group->holding_count && held != MIXED; i++) {
        enum extent extent = holding_extent(root, &group->holdings[i], history, parts);
        held = extent == TO_NONE ? held : extent;
    }
    if (held == TO_NONE)
        return;
    if (!root->halves || (selected == TO_ALL && held == TO_ALL)) {
        visit(context, root, group);
        return;
    }
    request_tree_search(&root->halves[0], group, history, parts, visit, context);
    request_tree_search(&root->halves[1], group, history, parts, visit, context);
}

void request_tree_settle(struct request_branch *branch)
{
    if (!branch->halves) {
        memcpy(branch->first->available, branch->available, sizeof branch->available);
        return;
    }
    for (size_t half = 0; half < 2; half++) {
        for (enum reach reach = 0; reach < REACH_COUNT; reach++)
            branch->halves[half].available[reach] += branch->available[reach];
        request_tree_settle(&branch->halves[half]);
    }
}
