#include "lib/coding/natural.h"

#include "lib/base/error.h"

static void trim(struct natural *number)
{
    while (number->count > 0 && number->digits[number->count - 1] == 0)
        number->count--;
}

size_t natural_bits(const struct natural *number)
{
    if (number->count == 0)
        return 0;
    return 32 * number->count - (size_t)__builtin_clz(number->digits[number->count - 1]);
}

bool natural_less(const struct natural *a, const struct natural *b)
{
    for (size_t i = MAX(a->count, b->count); i-- > 0;)
        if (a->digits[i] != b->digits[i])
            return a->digits[i] < b->digits[i];
    return false;
}

uint32_t natural_modulo(const struct natural *number, uint32_t modulus)
{
    uint64_t rest = 0;
    for (size_t i = number->count; i-- > 0;)
        rest = (rest << 32 | number->digits[i]) % modulus;
    return (uint32_t)rest;
}

void natural_add_scaled(struct natural *sum, const struct natural *other, uint32_t factor)
{
    size_t count = MAX(sum->count, other->count) + 1;
    REQUIRE(count <= COUNT_OF(sum->digits));
    uint64_t carry = 0;
    for (size_t i = 0; i < count; i++, carry >>= 32) {
        carry += (uint64_t)other->digits[i] * factor + sum->digits[i];
        sum->digits[i] = (uint32_t)carry;
    }
    sum->count = count;
    trim(sum);
}

void natural_subtract(struct natural *number, const struct natural *other)
{
    uint64_t borrow = 0;
    for (size_t i = 0; i < number->count; i++) {
        uint64_t difference = (uint64_t)number->digits[i] - other->digits[i] - borrow;
        number->digits[i] = (uint32_t)difference;
        borrow = difference >> 63;
    }
    REQUIRE(borrow == 0 && other->count <= number->count);
    trim(number);
}

struct natural natural_shifted(const struct natural *number, size_t bits)
{
    struct natural shifted = {number->count + bits / 32 + 1};
    REQUIRE(shifted.count <= COUNT_OF(shifted.digits));
    for (size_t i = 0; i < number->count; i++) {
        uint64_t wide = (uint64_t)number->digits[i] << bits % 32;
        shifted.digits[i + bits / 32] |= (uint32_t)wide;
        shifted.digits[i + bits / 32 + 1] = (uint32_t)(wide >> 32);
    }
    trim(&shifted);
    return shifted;
}
