#include "lib/base/hash.h"

/* Compiled in, so that a node has one library fewer to load. */
#ifndef __clang_analyzer__
#define XXH_INLINE_ALL
#endif
#include <xxhash.h>

uint64_t hash_bytes(struct bytes bytes, uint64_t seed)
{
    return XXH3_64bits_withSeed(bytes.data, bytes.size, seed);
}

uint64_t hash_text(const char *text, uint64_t seed)
{
    return hash_bytes(text_bytes(text), seed);
}
