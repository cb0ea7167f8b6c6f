#include "radio-model/coverage.h"

static struct disk disk_of(const struct disk *disk, uint32_t sender)
{
    struct disk own = *disk;
    if (!disk->ranges)
        return own;
    own.range = disk->ranges[sender];
    own.interference_range *= own.range / disk->range;
    own.interference_range = MAX(own.interference_range, own.range);
    return own;
}

double coverage_reach(const struct coverage *coverage, size_t count)
{
    double reach = 0;
    for (uint32_t i = 0; i < count; i++)
        reach = fmax(reach, coverage->path_loss ? coverage->path_loss->stations[i].reach
                                                : disk_of(&coverage->disk, i).interference_range);
    return reach;
}

bool coverage_link(const struct coverage *coverage, uint32_t from, uint32_t to, struct point sender,
                   struct point receiver, struct radio_link *link)
{
    if (coverage->path_loss)
        return path_loss_link(coverage->path_loss, from, to, sender, receiver, link);
    struct disk disk = disk_of(&coverage->disk, from);
    double length = distance(sender, receiver);
    if (!within(length, disk.interference_range))
        return false;
    bool in_range = within(length, disk.range);
    double share = fmin(length / disk.range, 1);
    *link = (struct radio_link){.to = to,
                                .in_range = in_range,
                                .faint = !in_range && disk.faint_ring,
                                .ratio = (float)(1 - disk.edge_loss * share * share)};
    return true;
}
