/* The parsers that take bytes from outside, each behind one function that accepts any input.
 *
 * A target aborts when it finds a fault, and writes to no disk. libFuzzer calls them from main.c,
 * and tests/fuzzed.c calls them on the files in inputs/.
 */
#pragma once

#include "broker/world/plan.h"

struct fuzz_target {
    const char *name;
    void (*take)(struct pool *pool, struct bytes input);
};

/* Ended by a NULL name. */
extern const struct fuzz_target fuzz_targets[];

void fuzz_run(const struct fuzz_target *target, struct bytes input);

/* Sources that hold one file, "input", and let nothing be read from the disk. */
struct sources *fuzz_sources(struct pool *pool, struct bytes contents);

/* What is refused must be called bad input, with a message. */
void check_refusal(bool accepted, const struct error *error);

void fuzz_claims(struct pool *pool, struct bytes input);
void fuzz_columns(struct pool *pool, struct bytes input);
void fuzz_imports(struct pool *pool, struct bytes input);
void fuzz_frames(struct pool *pool, struct bytes bytes);
