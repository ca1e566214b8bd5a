/* Numbers in text. A parser that fails leaves its result as it was. */
#ifndef M6X09_COMMON_NUMBER_H
#define M6X09_COMMON_NUMBER_H

#include "common/span.h"
#include <6x09/base.h>

/* -1 if it is no digit of that base, which is at most 36. */
static inline int digit_in_base(int c, unsigned base)
{
    int value = is_digit(c) ? c - '0' : is_letter(c) ? to_upper(c) - 'A' + 10 : -1;
    return value < (int)base ? value : -1;
}

/* -1 if it is no hex digit. */
static inline int hex_value(int c)
{
    return digit_in_base(c, 16);
}

/* The digits that the text starts with, which may be none. */
static inline span leading_digits(span text, unsigned base)
{
    size_t count = 0;
    while (count < text.length && digit_in_base(text.start[count], base) >= 0)
        count++;
    return span_first(text, count);
}

/* M6X09_ERROR_FORMAT unless the text is one or more digits and nothing else. M6X09_ERROR_RANGE if
 * their value is above `max`. */
static inline m6x09_status parse_digits(span digits, unsigned base, uint64_t max, uint64_t *number)
{
    if (!digits.length || leading_digits(digits, base).length < digits.length)
        return M6X09_ERROR_FORMAT;
    uint64_t value = 0;
    for (size_t i = 0; i < digits.length; i++) {
        unsigned digit = (unsigned)digit_in_base(digits.start[i], base);
        if (digit > max || value > (max - digit) / base)
            return M6X09_ERROR_RANGE;
        value = value * base + digit;
    }
    *number = value;
    return M6X09_OK;
}

/* The same, but after `$` or `0x` the digits are hex, whatever `base` is. */
static inline m6x09_status parse_number(span text, unsigned base, uint64_t max, uint64_t *number)
{
    bool is_hex = span_take_prefix(&text, "$") || span_take_prefix(&text, "0x");
    return parse_digits(text, is_hex ? 16 : base, max, number);
}

/* `FIRST-LAST`, or one number for both. M6X09_ERROR_RANGE also if it runs backwards. */
static inline m6x09_status parse_number_range(span text, unsigned base, uint64_t max,
                                              uint64_t *first, uint64_t *last)
{
    span rest = text;
    span start = span_take_until(&rest, '-');
    uint64_t low = 0;
    uint64_t high = 0;
    m6x09_status status = parse_number(start, base, max, &low);
    if (status == M6X09_OK)
        status = parse_number(start.length < text.length ? rest : start, base, max, &high);
    if (status != M6X09_OK)
        return status;
    if (high < low)
        return M6X09_ERROR_RANGE;
    *first = low;
    *last = high;
    return M6X09_OK;
}

#endif
