/* libFuzzer's way in. $FUZZ_TARGET names the target; without it, they are listed. */
#include "tests/fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const struct fuzz_target *chosen;

int LLVMFuzzerInitialize(const int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    const char *name = getenv("FUZZ_TARGET");
    for (chosen = fuzz_targets; chosen->name; chosen++) {
        if (!name)
            puts(chosen->name);
        else if (strcmp(chosen->name, name) == 0)
            return 0;
    }
    if (name)
        fprintf(stderr, "there is no fuzz target %s\n", name);
    exit(name ? STATUS_BAD_INPUT : STATUS_OK);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_run(chosen, (struct bytes){data, size});
    return 0;
}
