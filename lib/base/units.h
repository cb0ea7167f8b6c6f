/* The few scalar types that every layer shares. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Virtual time, or a span of it, in microseconds. */
typedef int64_t time_us;

#define MILLISECOND ((time_us)1000)
#define SECOND ((time_us)1000000)
#define TIME_NEVER INT64_MAX

/* An IEEE 802.15.4 short address. The standard reserves the last two. */
typedef uint16_t node_id;

#define NODE_NONE ((node_id)0xfffe)
#define NODE_BROADCAST ((node_id)0xffff)
#define NODE_LIMIT 65533

/* A reading's id, made of its source and its sequence number: 17000000042 is the 42nd reading of
 * node 17. Code, tables and keys call a reading an "item". */
typedef int64_t item_id;

#define ITEMS_PER_SOURCE ((item_id)1000000000)

/* The fragment number of a copy that holds a whole reading, and not a fragment of it. */
#define WHOLE_COPY (-1)

/* A view of bytes that someone else owns. */
struct bytes {
    const uint8_t *data;
    size_t size;
};

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

static inline struct bytes text_bytes(const char *text)
{
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

static inline double to_seconds(time_us time)
{
    return (double)time / (double)SECOND;
}

/* The first of the times `first`, `first + period`, ... that is not before `now`, or TIME_NEVER. A
 * period of 0 means that `first` is the only one. */
static inline time_us next_occurrence(time_us first, time_us period, time_us now)
{
    if (first >= now)
        return first;
    return period > 0 ? first + (now - first + period - 1) / period * period : TIME_NEVER;
}

static inline item_id item_id_of(node_id source, uint32_t sequence)
{
    return source * ITEMS_PER_SOURCE + sequence;
}

static inline node_id item_source(item_id item)
{
    return (node_id)(item / ITEMS_PER_SOURCE);
}

static inline uint32_t item_sequence(item_id item)
{
    return (uint32_t)(item % ITEMS_PER_SOURCE);
}
