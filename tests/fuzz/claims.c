/* Claims files, as far as they are read before any file that they name. */
#include "broker/experiment/claims.h"
#include "tests/fuzz/targets.h"

#include <sys/mman.h>
#include <unistd.h>

void fuzz_claims(struct pool *pool, struct bytes input)
{
    int file = memfd_create("claims", MFD_CLOEXEC);
    REQUIRE(file >= 0 && write(file, input.data, input.size) == (ssize_t)input.size);
    struct claims claims = {.pool = pool};
    struct error error = {0};
    check_refusal(claims_add_file(&claims, pool_printf(pool, "/proc/self/fd/%d", file), &error),
                  &error);
    close(file);
}
