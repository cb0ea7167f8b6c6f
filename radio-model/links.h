/* What a sender's frames do at the stations that they reach. Stations are numbered from 0. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* With path loss, a link that delivers less than this is left out of tables and counts. */
#define LEAST_DELIVERY 0.01

struct radio_link {
    uint32_t to;
    /* On a disk, a link that is not in range only interferes. With path loss, it delivers less than
     * half of its frames. */
    bool in_range;
    bool faint;  /* interference that no CCA senses, unless it adds up with more */
    float ratio; /* the chance that a frame which did not collide is decoded */
    float power; /* with path loss: of the signal at the station, in attowatts */
};

struct link_list {
    struct radio_link *links; /* ordered by station */
    size_t count;
};

void links_sort(struct link_list *list);
struct radio_link *links_find(const struct link_list *list, uint32_t to);
