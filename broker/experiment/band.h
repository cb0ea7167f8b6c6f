/* A band is the range of measured values that confirms a claim, such as within 12 % of the paper's
 * figure. Every condition that is given must hold. */
#pragma once

#include "lib/base/value.h"
#include "lib/settings/key.h"

struct band {
    double low, high;         /* infinite where there is no limit */
    bool low_open, high_open; /* the limit itself is outside the band */
    const char *equals;       /* or NULL */
    const char *text;         /* for display, such as "201 ± 12 %" */
};

extern const struct key band_keys[];

/* Parses a band. `written` must already be resolved against band_keys. `figures` is a map that may
 * hold the claim's `paper` and `reference`, which the band can refer to by those names.
 * `centre` is the name of the one that `within` is measured from if there is no `of`. */
struct band *band_read(struct pool *pool, const struct value *written, const struct value *figures,
                       const char *centre, struct error *error);

/* Parses a number, or a fraction such as 28/9. */
bool band_parse_figure(const char *text, double *number);

bool band_holds(const struct band *band, const struct value *measured);
