#include "lib/wire/flash_file.h"

#include "lib/base/ending.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* Only the bytes that are written take up memory. */
#define BANK_BYTES ((int64_t)1 << 40)

int flash_file_create(size_t nodes, struct error *error)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        (void)fail(error, "memory.persistent needs a sparse file in memory that looks very large; "
                          "lift the limit with `ulimit -f unlimited`");
        return -1;
    }
    int file = memfd_create("flash", MFD_CLOEXEC);
    if (file >= 0 && ftruncate(file, 2 * (int64_t)nodes * BANK_BYTES) == 0)
        return file;
    (void)fail(error, "cannot create the file for memory.persistent: %s", strerror(errno));
    if (file >= 0)
        close(file);
    return -1;
}

static int64_t start_of(struct flash_chip chip, int64_t bank)
{
    return (2 * (int64_t)chip.index + bank) * BANK_BYTES;
}

void flash_chip_append(struct flash_chip chip, struct flash_extent *extent, struct bytes bytes)
{
    for (size_t done = 0; done < bytes.size;) {
        ssize_t written = pwrite(chip.file, bytes.data + done, bytes.size - done,
                                 start_of(chip, extent->bank) + extent->length);
        if (written <= 0 && errno != EINTR)
            out_of_memory();
        done += (size_t)MAX(written, 0);
        extent->length += MAX(written, 0);
    }
}

void flash_chip_read(struct flash_chip chip, struct flash_extent extent, uint8_t *bytes)
{
    for (int64_t done = 0; done < extent.length;) {
        ssize_t got = pread(chip.file, bytes + done, (size_t)(extent.length - done),
                            start_of(chip, extent.bank) + done);
        if (got <= 0 && errno != EINTR)
            out_of_memory();
        done += MAX(got, 0);
    }
}

void flash_chip_erase(struct flash_chip chip, int64_t bank)
{
    /* If this fails, the stale bytes only take up room: nothing reads beyond the valid extent. */
    fallocate(chip.file, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, start_of(chip, bank),
              BANK_BYTES);
}
