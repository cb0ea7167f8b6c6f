/* The file that stands for the nodes' flash chips. The broker creates it and each node reads and
 * writes its own part, so the bytes outlive the node's process. The broker never reads them.
 *
 * It is one sparse file in memory, with no name. So it costs the broker one descriptor for any
 * number of nodes, and is gone with the run's last process, however that ends. A node's part has
 * two banks, of which one is valid at a time.
 */
#pragma once

#include "lib/base/error.h"
#include "lib/wire/turn.h"

/* One node's part. */
struct flash_chip {
    int file;
    uint32_t index;
};

/* Returns the descriptor, or -1. */
int flash_file_create(size_t nodes, struct error *error);

/* These end the process if the machine has no memory left for the file. */
void flash_chip_append(struct flash_chip chip, struct flash_extent *extent, struct bytes bytes);
void flash_chip_read(struct flash_chip chip, struct flash_extent extent, uint8_t *bytes);

/* Gives a bank's memory back to the system. */
void flash_chip_erase(struct flash_chip chip, int64_t bank);
