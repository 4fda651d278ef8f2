/* Taking floating-point numbers apart, and rounding and putting them together again. */
#include <floating.h>

enum direction __rounding_direction;

/* The width of the field below the exponent. Only the x87 stores the leading one. */
static int fraction_width(enum format format) { return precision_of(format) - (format != X87_EXTENDED); }

struct unpacked __unpack(enum format format, uint128 bits) {
    int precision = precision_of(format), bias = max_exponent_of(format);
    uint128 leading_one = (uint128)1 << (precision - 1);
    uint32 all_ones = 2 * bias + 1, sign_and_field = bits >> fraction_width(format);
    uint32 field = sign_and_field & all_ones;
    struct unpacked number = {bits & (leading_one - 1), 0, FINITE, sign_and_field > all_ones};

    if (field == all_ones) {
        number.kind = number.significand ? NOT_A_NUMBER : INFINITE;
        number.significand <<= 129 - precision;
    } else if (field != 0) {
        number.significand |= leading_one;
        number.exponent = (int)field - bias - (precision - 1);
    } else if (number.significand) {
        int shift = precision - bit_length(number.significand);
        number.significand <<= shift;
        number.exponent = 1 - bias - (precision - 1) - shift;
    } else {
        number.kind = ZERO;
    }
    return number;
}

/* Divides *n by 2^shift, for shift > 0. */
static enum dropped shift_out(uint128 *n, int shift) {
    uint128 rest = shift <= 128 ? *n << (128 - shift) : *n != 0; /* as a fraction of 2^128 */
    *n = shift < 128 ? *n >> shift : 0;
    return 2 * (int)(rest >> 127) + (rest << 1 != 0);
}

uint128 __shift_and_round(uint128 n, int shift, bool is_negative) {
    enum dropped dropped = shift_out(&n, shift);
    return n + rounds_away_from_zero(dropped, n & 1, is_negative);
}

/*
 * Has the hardware round a double with the same last bit and the same rest, which also raises "inexact".
 * __rounding_direction would not do: under -nostdlib, another library's fesetround sets the direction.
 */
static bool hardware_rounds_away(enum dropped dropped, bool is_odd, bool is_negative) {
#pragma STDC FENV_ACCESS ON
    double kept = 0x1p52 + is_odd, rest = 0.25 * dropped;
    if (is_negative)
        kept = -kept, rest = -rest;
    return kept + rest != kept;
}

static uint128 assemble(enum format format, bool is_negative, uint32 field, uint128 significand) {
    int width = fraction_width(format);
    uint32 sign = is_negative ? 2 * max_exponent_of(format) + 2 : 0;
    return (uint128)(sign | field) << width | (significand & (((uint128)1 << width) - 1));
}

static uint128 pack_finite(enum format format, const struct unpacked *number, bool *is_out_of_range) {
    int precision = precision_of(format), bias = max_exponent_of(format);
    uint128 leading_one = (uint128)1 << (precision - 1);
    int field = number->exponent + bit_length(number->significand) - 1 + bias;
    if (field < 1)
        field = 1;

    int excess = field - bias - (precision - 1) - number->exponent;
    uint128 significand = number->significand << (excess < 0 ? -excess : 0);
    enum dropped dropped = excess > 0 ? shift_out(&significand, excess) : NOTHING;
    if (dropped != NOTHING)
        significand += hardware_rounds_away(dropped, significand & 1, number->is_negative);
    if (significand >> precision) {
        significand >>= 1;
        field++;
    }

    if (field > 2 * bias) {
        raise_by_product(0x1p1000, 0x1p1000);
        *is_out_of_range = true;
        if (hardware_rounds_away(ABOVE_HALF, true, number->is_negative))
            return assemble(format, number->is_negative, 2 * bias + 1, leading_one);
        return assemble(format, number->is_negative, 2 * bias, 2 * leading_one - 1);
    }
    bool is_subnormal = significand < leading_one;
    if (dropped != NOTHING && is_subnormal) {
        raise_by_product(0x1p-1000, 0x1p-1000);
        *is_out_of_range = true;
    }
    return assemble(format, number->is_negative, is_subnormal ? 0 : field, significand);
}

uint128 __pack(enum format format, const struct unpacked *number, bool *is_out_of_range) {
    bool ignored;
    if (number->kind == ZERO || (number->kind == FINITE && !number->significand))
        return assemble(format, number->is_negative, 0, 0);
    if (number->kind == FINITE)
        return pack_finite(format, number, is_out_of_range ? is_out_of_range : &ignored);

    int precision = precision_of(format);
    uint128 significand = (uint128)1 << (precision - 1);
    if (number->kind == NOT_A_NUMBER) /* the bit after the leading one makes it quiet */
        significand |= significand >> 1 | number->significand >> (129 - precision);
    return assemble(format, number->is_negative, 2 * max_exponent_of(format) + 1, significand);
}
