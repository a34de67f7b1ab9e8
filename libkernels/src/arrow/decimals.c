#include "arrow/decimals.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_LIMBS = 8, BILLION = 1000000000 };

/* A whole number in base 2^32, from the lowest limb up, and its sign. */
typedef struct whole {
    uint32_t limbs[MAX_LIMBS];
    int count;
    bool negative;
} whole;

static whole whole_of(const lk_number_type *type, const uint8_t *bytes) {
    whole number = {.count = type->bytes / 4};
    uint32_t *limbs = number.limbs;
    memcpy(limbs, bytes, (size_t)type->bytes);
    number.negative = !type->is_unsigned && limbs[number.count - 1] >> 31 != 0;
    for (int i = 0, carry = 1; number.negative && i < number.count; i++) {
        limbs[i] = ~limbs[i] + (uint32_t)carry;
        carry = carry && limbs[i] == 0;
    }
    while (number.count > 1 && limbs[number.count - 1] == 0) {
        number.count--;
    }
    return number;
}

/* Divide in place, and return the remainder. A quotient of 0 has no limbs. */
static uint32_t divide(whole *number, uint32_t divisor) {
    uint64_t rest = 0;
    for (int i = number->count - 1; i >= 0; i--) {
        rest = rest << 32 | number->limbs[i];
        number->limbs[i] = (uint32_t)(rest / divisor);
        rest %= divisor;
    }
    number->count -= number->count > 0 && number->limbs[number->count - 1] == 0;
    return (uint32_t)rest;
}

/* |number| * 10^-scale, rounded correctly. */
static double scaled(whole number, int scale) {
    static const double POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    /* If both are exact in doubles, their quotient is rounded correctly. */
    if (number.count <= 2 && number.limbs[1] < 1 << 21 && scale >= 0 && scale < LK_COUNT(POWERS)) {
        return (number.limbs[1] * 0x1p32 + number.limbs[0]) / POWERS[scale];
    }
    enum { DIGITS = 81 };
    char text[DIGITS + 16];
    char *start = text + DIGITS;
    (void)snprintf(start, sizeof text - DIGITS, "e%d", -scale);
    while (number.count > 0) {
        uint32_t rest = divide(&number, BILLION);
        for (int i = 0; i < 9; i++, rest /= 10) {
            *--start = (char)('0' + rest % 10);
        }
    }
    return strtod(start, NULL);
}

double lk_real_of_decimal(const lk_number_type *type, const uint8_t *bytes) {
    const whole number = whole_of(type, bytes);
    const double size = scaled(number, type->scale);
    return number.negative ? -size : size;
}

double lk_significand_of_decimal(const lk_number_type *type, const uint8_t *bytes) {
    whole number = whole_of(type, bytes);
    whole shorter = number;
    for (int places = type->scale; places > 0 && divide(&shorter, 10) == 0; places--) {
        number = shorter;
    }
    return scaled(number, 0);
}
