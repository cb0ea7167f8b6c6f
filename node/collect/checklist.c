/* A page is the first id that it covers, the first that it does not, and entries. An entry begins
 * with twice the distance of its id from the entry before, plus 1 if that holder is unfinished.
 *
 * - For a finished holder a byte follows, with a bit for each of the next eight ids that is
 *   finished too.
 * - For an unfinished one the size of its runs follows, and for each run of replies that have
 *   arrived its distance from the run before, and its length.
 */
#include "node/collect/checklist.h"

#include "lib/base/sort.h"

#include <string.h>

enum {
    ID_END = UINT16_MAX + 1,
    PAGE_BYTES = 56, /* a page is closed once its entries take this many */
    RUN_BYTES = 24,  /* likewise for one holder's runs; it will send the later ones again */
    MASK_IDS = 8,
};

struct run {
    uint32_t first, end;
};

struct holder_entry {
    node_id id;
    uint32_t total, arrived;
    struct run *runs; /* in order */
    size_t run_count;
};

static bool is_finished(const struct holder_entry *entry)
{
    return entry->arrived >= entry->total;
}

static bool has_lower_id(const void *entry, const void *id)
{
    return ((const struct holder_entry *)entry)->id < *(const unsigned *)id;
}

/* The index of the first holder whose id is at least this. */
static size_t index_from(const struct checklist *list, unsigned id)
{
    return count_before(list->holders, list->count, sizeof *list->holders, &id, has_lower_id);
}

static struct holder_entry *entry_for(struct checklist *list, node_id id)
{
    size_t at = index_from(list, id);
    if (at == list->count || list->holders[at].id != id) {
        APPEND(list->pool, list->holders, list->count, (struct holder_entry){0});
        memmove(&list->holders[at + 1], &list->holders[at],
                (list->count - 1 - at) * sizeof *list->holders);
        list->holders[at] = (struct holder_entry){.id = id};
    }
    return &list->holders[at];
}

/* Replies mostly come in order, so the search is from the end. Runs that come to touch are joined
 * only when they are written. */
static bool add_number(struct pool *pool, struct holder_entry *entry, uint32_t number)
{
    size_t at = entry->run_count;
    while (at > 0 && entry->runs[at - 1].first > number)
        at--;
    if (at > 0 && number < entry->runs[at - 1].end)
        return false;
    entry->arrived++;
    if (at > 0 && number == entry->runs[at - 1].end) {
        entry->runs[at - 1].end++;
        return true;
    }
    APPEND(pool, entry->runs, entry->run_count, (struct run){0});
    memmove(&entry->runs[at + 1], &entry->runs[at],
            (entry->run_count - 1 - at) * sizeof *entry->runs);
    entry->runs[at] = (struct run){number, number + 1};
    return true;
}

bool checklist_tick(struct checklist *list, node_id holder, uint32_t number, uint32_t total)
{
    if (number >= total)
        return false;
    struct holder_entry *entry = entry_for(list, holder);
    list->unfinished -= !is_finished(entry);
    entry->total = MAX(entry->total, total);
    bool is_new = add_number(list->pool, entry, number);
    list->unfinished += !is_finished(entry);
    return is_new;
}

void checklist_release(struct checklist *list)
{
    for (size_t i = 0; i < list->count; i++)
        pool_free(list->holders[i].runs);
    pool_free(list->holders);
    *list = (struct checklist){.pool = list->pool};
}

static void put_runs(struct packet *entries, const struct holder_entry *entry)
{
    struct packet runs;
    packet_start(&runs);
    uint32_t end = 0;
    for (size_t i = 0; i < entry->run_count && runs.size < RUN_BYTES;) {
        struct run run = entry->runs[i++];
        while (i < entry->run_count && entry->runs[i].first == run.end)
            run.end = entry->runs[i++].end;
        put_varint(&runs, run.first - end);
        put_varint(&runs, run.end - run.first);
        end = run.end;
    }
    put_varint(entries, runs.size);
    put_bytes(entries, packet_bytes(&runs));
}

unsigned checklist_write_page(const struct checklist *list, unsigned first, struct packet *page)
{
    struct packet entries;
    packet_start(&entries);
    size_t next = index_from(list, first);
    for (unsigned previous = first; next < list->count && entries.size < PAGE_BYTES;) {
        const struct holder_entry *entry = &list->holders[next++];
        put_varint(&entries, 2 * (entry->id - previous) + !is_finished(entry));
        previous = entry->id;
        if (!is_finished(entry)) {
            put_runs(&entries, entry);
            continue;
        }
        unsigned mask = 0;
        for (; next < list->count && is_finished(&list->holders[next]) &&
               list->holders[next].id - previous <= MASK_IDS;
             next++)
            mask |= 1U << (list->holders[next].id - previous - 1);
        put_u8(&entries, (uint8_t)mask);
    }
    unsigned end = next < list->count ? list->holders[next].id : ID_END;
    packet_start(page);
    put_varint(page, first);
    put_varint(page, end);
    put_bytes(page, packet_bytes(&entries));
    return end % ID_END;
}

struct standing checklist_standing(struct bytes page, node_id holder)
{
    if (page.size == 0)
        return (struct standing){.covered = true};
    struct reader reader = {.rest = page};
    uint64_t id = get_varint(&reader, ID_END);
    struct standing standing = {.covered = holder < get_varint(&reader, ID_END) && id <= holder};
    while (standing.covered && reader.rest.size > 0 && !reader.failed) {
        uint64_t word = get_varint(&reader, 2 * ID_END);
        id += word / 2;
        if (id > holder)
            break;
        if (word % 2) {
            struct bytes runs = get_bytes(&reader, get_varint(&reader, UINT8_MAX));
            standing.runs = id == holder ? runs : standing.runs;
        } else {
            unsigned finished = 2U * get_u8(&reader) + 1;
            standing.finished |= holder - id <= MASK_IDS && finished >> (holder - id) & 1;
        }
    }
    return standing;
}

bool standing_has(const struct standing *standing, uint32_t number)
{
    struct reader reader = {.rest = standing->runs};
    for (uint64_t end = 0; reader.rest.size > 0 && !reader.failed;) {
        uint64_t first = end + get_varint(&reader, UINT32_MAX);
        end = first + get_varint(&reader, UINT32_MAX);
        if (first <= number && number < end)
            return true;
    }
    return standing->finished;
}
