/* Estimates the signal strength that a neighbour's frames can be relied on to have.
 *
 * It is a moving mean, less the mean deviation from it. Where frames fade, only the stronger ones
 * are heard, so the mean alone would flatter a weak link.
 */
#pragma once

#include <math.h>

struct rssi_estimate {
    float mean, deviation;
    unsigned char samples; /* each weighs 1 ÷ this, up to RSSI_MEMORY */
};

enum { RSSI_MEMORY = 8 };

static inline void rssi_estimate_add(struct rssi_estimate *estimate, int rssi_dbm)
{
    float error = (float)rssi_dbm - estimate->mean;
    if (estimate->samples > 0)
        estimate->deviation += (fabsf(error) - estimate->deviation) / (float)estimate->samples;
    if (estimate->samples < RSSI_MEMORY)
        estimate->samples++;
    estimate->mean += error / (float)estimate->samples;
}

/* NaN if there has been no sample. */
static inline double rssi_estimate_dbm(const struct rssi_estimate *estimate)
{
    return estimate->samples > 0 ? estimate->mean - estimate->deviation : NAN;
}
