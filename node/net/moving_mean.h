/* The plain mean of the first samples, and then one that forgets the older ones. */
#pragma once

struct moving_mean {
    float mean;
    unsigned char samples; /* the last one weighed 1 ÷ this */
};

static inline void moving_mean_add(struct moving_mean *moving, double sample, unsigned char memory)
{
    if (moving->samples < memory)
        moving->samples++;
    moving->mean += ((float)sample - moving->mean) / (float)moving->samples;
}
