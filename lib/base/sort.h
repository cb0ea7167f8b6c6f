/* Sorting that gives the same order on every machine.
 *
 * qsort leaves the order of equal elements open, and C libraries differ in it, so motebed does not
 * call it. This merge sort takes O(n log n) time, and memory for half of the array.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Like qsort, but equal elements keep their order. `array` may be NULL if `count` is 0. */
void stable_sort(void *array, size_t count, size_t element_size,
                 int (*compare)(const void *, const void *));

/* Binary search: how many elements come before the key. Those must be the first in the array. */
static inline size_t count_before(const void *array, size_t count, size_t element_size,
                                  const void *key,
                                  bool (*is_before)(const void *element, const void *key))
{
    size_t low = 0;
    while (low < count) {
        size_t middle = (low + count) / 2;
        if (is_before((const char *)array + middle * element_size, key))
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}
