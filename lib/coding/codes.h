/* What erasure.c asks of each code. Others include erasure.h.
 *
 * A `rebuild` takes at least n fragments of distinct numbers, and finds the reading if at most half
 * of the spare ones are wrong. Otherwise it may give anything: the caller checks.
 */
#pragma once

#include "lib/coding/erasure.h"

bool rrns_prepare(struct pool *pool, struct erasure_code *code, struct error *error);
void rrns_encode(const struct erasure_code *code, const uint8_t *reading, int number,
                 uint8_t *fragment);
bool rrns_rebuild(const struct erasure_code *code, const struct erasure_fragment *fragments,
                  int count, uint8_t *reading);

void ida_encode(const struct erasure_code *code, const uint8_t *reading, int number,
                uint8_t *fragment);
bool ida_rebuild(const struct erasure_code *code, const struct erasure_fragment *fragments,
                 int count, uint8_t *reading);
