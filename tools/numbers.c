#include "numbers.h"

#include "common/number.h"

bool parse_count(const char *text, uint64_t most, uint64_t *number)
{
    return parse_number(span_of(text), 10, most, number) == M6X09_OK;
}

bool parse_hex(const char *text, uint64_t most, uint64_t *number)
{
    return parse_number(span_of(text), 16, most, number) == M6X09_OK;
}

bool parse_address(const char *text, uint16_t *address)
{
    uint64_t number;
    if (!parse_hex(text, UINT16_MAX, &number))
        return false;
    *address = (uint16_t)number;
    return true;
}

bool parse_range(const char *text, uint16_t *first, uint16_t *last)
{
    uint64_t start;
    uint64_t second;
    const char *joint = text + strcspn(text, ":-");
    if (!*joint || parse_number(span_between(text, joint), 16, UINT16_MAX, &start) != M6X09_OK ||
        !parse_hex(joint + 1, 0x10000, &second))
        return false;
    uint64_t end = *joint == ':' ? start + second : second + 1;
    if (end <= start || end > 0x10000)
        return false;
    *first = (uint16_t)start;
    *last = (uint16_t)(end - 1);
    return true;
}
