#include "lib/coding/galois.h"

#include "lib/base/error.h"

/* Modulo x^8 + x^4 + x^3 + x^2 + 1, or x^16 + x^12 + x^3 + x + 1. */
static uint16_t times_x(int bits, uint32_t a)
{
    uint32_t polynomial = bits == 8 ? 0x11d : 0x1100b;
    return (uint16_t)(a << 1 ^ (a >> (bits - 1)) * polynomial);
}

uint16_t galois_multiply(int bits, uint16_t a, uint16_t b)
{
    uint16_t product = 0;
    for (; b; b >>= 1, a = times_x(bits, a))
        product ^= (uint16_t)(a * (b & 1));
    return product;
}

/* a^(2^bits - 2), which is the product of a^2, a^4, a^8 and so on. */
uint16_t galois_inverse(int bits, uint16_t nonzero)
{
    REQUIRE(nonzero != 0);
    uint16_t inverse = 1;
    for (int i = 1; i < bits; i++) {
        nonzero = galois_multiply(bits, nonzero, nonzero);
        inverse = galois_multiply(bits, inverse, nonzero);
    }
    return inverse;
}

uint16_t galois_random_nonzero(int bits, struct random *random)
{
    return (uint16_t)(1 + random_below(random, (1U << bits) - 1));
}

void galois_add_scaled(int bits, uint8_t *row, const uint8_t *other, uint16_t factor, size_t size)
{
    REQUIRE((bits == 8 && factor < 256) || (bits == 16 && size % 2 == 0));
    if (factor == 0)
        return;
    uint16_t products[4][16] = {{0}}; /* of the factor and each value of each nibble */
    for (int nibble = 0; nibble < bits / 4; nibble++)
        for (int bit = 1; bit < 16; bit *= 2, factor = times_x(bits, factor))
            for (int lower = 0; lower < bit; lower++)
                products[nibble][bit + lower] = products[nibble][lower] ^ factor;

    if (bits == 8) {
        for (size_t i = 0; i < size; i++)
            row[i] ^= (uint8_t)(products[0][other[i] & 15] ^ products[1][other[i] >> 4]);
        return;
    }
    for (size_t i = 0; i < size; i += 2) {
        uint16_t product = products[0][other[i] & 15] ^ products[1][other[i] >> 4] ^
                           products[2][other[i + 1] & 15] ^ products[3][other[i + 1] >> 4];
        row[i] ^= (uint8_t)product;
        row[i + 1] ^= (uint8_t)(product >> 8);
    }
}
