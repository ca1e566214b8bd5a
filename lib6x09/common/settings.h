/* The options of every kind of machine, such as "ram=0000-7FFF, baud=9600". */
#ifndef M6X09_COMMON_SETTINGS_H
#define M6X09_COMMON_SETTINGS_H

#include "common/number.h"

typedef struct setting {
    span name;
    span value; /* empty if there is no `=` */
} setting;

/* Takes the next setting off a list, and passes over empty ones. False at the end. */
static inline bool take_setting(span *list, setting *taken)
{
    span text = span_first(*list, 0);
    while (list->length && !text.length)
        text = span_trim(span_take_until(list, ','));
    bool found = text.length > 0;
    taken->name = span_trim(span_take_until(&text, '='));
    taken->value = span_trim(text);
    return found;
}

/* In either letter case, and with `_` for `-`, as a keyword in a program has to be spelled. */
static inline bool setting_is(setting given, span name)
{
    for (size_t i = 0; i < name.length && i < given.name.length; i++)
        if (to_lower(given.name.start[i]) != to_lower(name.start[i]) &&
            !(given.name.start[i] == '_' && name.start[i] == '-'))
            return false;
    return given.name.length == name.length;
}

/* As parse_number(), and "off" and "on" are 0 and 1. */
static inline m6x09_status setting_number(setting given, unsigned base, uint64_t max,
                                          uint64_t *number)
{
    span value = spells(given.value, "off")  ? span_of("0")
                 : spells(given.value, "on") ? span_of("1")
                                             : given.value;
    return parse_number(value, base, max, number);
}

#endif
