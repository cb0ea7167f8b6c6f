#include "radio-model/links.h"

#include "lib/base/sort.h"

#include <stdlib.h>

static int by_station(const void *a, const void *b)
{
    return (int)((const struct radio_link *)a)->to - (int)((const struct radio_link *)b)->to;
}

void links_sort(struct link_list *list)
{
    stable_sort(list->links, list->count, sizeof *list->links, by_station);
}

struct radio_link *links_find(const struct link_list *list, uint32_t to)
{
    const struct radio_link wanted = {.to = to};
    return list->count ? bsearch(&wanted, list->links, list->count, sizeof wanted, by_station)
                       : NULL;
}
